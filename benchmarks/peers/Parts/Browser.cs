using System.Diagnostics;
using System.IO.Compression;
using System.Net;
using System.Net.Sockets;
using System.Text;
using System.Text.Json;
using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>The WebAssembly decoder in headless Chromium against the native command, and the size of its download.</summary>
internal static class Browser
{
    private const int Width = 768, Height = 512, Runs = 8;

    // An empty file starts the runtime and decodes nothing. The page sends back its times in seconds, and its last picture.
    private static readonly string Page = $$"""
        <!doctype html><script type="module">
          import { decode } from './decoder.js';
          const file = await (await fetch('photo.omk')).blob(), times = [];
          let picture;
          for (const input of [new Blob(), ...Array({{Runs}}).fill(file)]) {
            const start = performance.now();
            picture = await decode(input).catch(error => error.message);
            times.push((performance.now() - start) / 1000);
          }
          fetch('result', { method: 'POST', headers: { times: JSON.stringify(times) }, body: picture });
        </script>
        """;

    public static string Measure(Bench bench)
    {
        Photo photo = bench.Add("a window", Photo.Window(bench.FirstPicture(), new(0, 0, Width, Height)));
        Trip native = bench.RoundTrip(Coder.Omk(), photo, runs: 1);
        string expected = bench.NewFile(".png"), actual = bench.NewFile(".png"), site = bench.Settings.Site.Value;
        double command = bench.Programs.Run(native.Coder.Decode, native.File, expected, Runs).Seconds;
        var (seconds, files) = Visit(site, native.File, actual, profile: bench.NewFile(""));
        BenchmarkException.Unless(
            Photo.Read(actual).Samples.Span.SequenceEqual(Photo.Read(expected).Samples.Span), "the browser's pixels differ");

        var ratios = new RatioTable("in Chromium", "`omk decode`");
        ratios.Time("a page's first picture", seconds[1], command);
        ratios.Time("its second", seconds[2], command);
        ratios.Time($"the fastest of {Runs}", seconds[1..].Min(), command);
        double Megabytes(Func<byte[], long> size) => files.Sum(file => size(File.ReadAllBytes(file))) / 1e6;
        return $"{ratios}\nEach decodes {Width}×{Height} pixels, at {native.BitsPerPixel:F2} bits each, to PNG.\n"
            + $"Before that, the runtime starts in {Table.Time(seconds[0])}. The download is "
            + $"{Megabytes(bytes => bytes.Length):F1} MB, or {Megabytes(Gzipped):F1} MB with gzip.\n";
    }

    private static long Gzipped(byte[] bytes)
    {
        using var packed = new MemoryStream();
        using (var packer = new GZipStream(packed, CompressionLevel.Optimal, leaveOpen: true))
            packer.Write(bytes);
        return packed.Length;
    }

    private static (double[] Seconds, HashSet<string> Files) Visit(string site, string file, string result, string profile)
    {
        using var server = new HttpListener { Prefixes = { $"http://127.0.0.1:{FreePort()}/" } };
        server.Start();
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", $"--user-data-dir={profile}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(), server.Prefixes.Single(),
        ];
        using var chromium = Process.Start(new ProcessStartInfo("chromium", arguments) { RedirectStandardError = true })!;
        chromium.BeginErrorReadLine();
        try
        {
            return Serve(server, site, file, result);
        }
        finally
        {
            chromium.Kill(entireProcessTree: true);
            chromium.WaitForExit();
        }
    }

    private static (double[] Seconds, HashSet<string> Files) Serve(HttpListener server, string site, string file, string result)
    {
        for (HashSet<string> served = []; ;)
        {
            Task<HttpListenerContext> next = server.GetContextAsync();
            BenchmarkException.Unless(next.Wait(TimeSpan.FromMinutes(5)), "the browser did not answer");
            var (request, response) = (next.Result.Request, next.Result.Response);
            string name = request.Url!.AbsolutePath, path = Path.Join(site, name);
            if (name == "/result")
            {
                using var picture = File.Create(result);
                request.InputStream.CopyTo(picture);
                return (JsonSerializer.Deserialize<double[]>(request.Headers["times"]!)!, served);
            }

            if (File.Exists(path))
                served.Add(path);
            response.ContentType =
                Path.GetExtension(name) switch { ".js" => "text/javascript", ".wasm" => "application/wasm", _ => "text/html" };
            byte[] body = name == "/" ? Encoding.UTF8.GetBytes(Page) : File.ReadAllBytes(File.Exists(path) ? path : file);
            response.Close(body, willBlock: true);
        }
    }

    private static int FreePort()
    {
        using var listener = new TcpListener(IPAddress.Loopback, 0);
        listener.Start();
        return ((IPEndPoint)listener.LocalEndpoint).Port;
    }
}
