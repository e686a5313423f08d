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

    // The page sends back its times in seconds, of which the first runs from navigation, and its picture.
    private static readonly string Page = $$"""
        <!doctype html><script type="module" src="omk.js"></script><img src="photo.omk" onload="measure()"><script>
          async function measure() {
            const times = [performance.now() / 1000], { bitmap, decode } = await import('./decoder.js');
            const file = await (await fetch('photo.omk')).blob();
            while (times.length < {{Runs}}) {
              const start = performance.now();
              await bitmap(file);
              times.push((performance.now() - start) / 1000);
            }
            fetch('result', { method: 'POST', headers: { times: JSON.stringify(times) }, body: await decode(file) });
          }
        </script>
        """;

    public static string Measure(Bench bench)
    {
        Photo photo = bench.Add("a window", Photo.Window(bench.FirstPicture(), new(0, 0, Width, Height)));
        var table = new Table(
            ["file", "download", "with gzip", "with Brotli", "first picture", "second", $"fastest of {Runs}", "`omk decode`"]);
        foreach (Coder coder in new[] { Coder.Omk("--dictionary compact"), Coder.Omk() })
        {
            Trip native = bench.RoundTrip(coder, photo, runs: 1);
            string expected = bench.NewFile(".png"), actual = bench.NewFile(".png"), site = bench.Settings.Site.Value;
            double command = bench.Programs.Run(native.Coder.Decode, native.File, expected, Runs).Seconds;
            var (seconds, files) = Visit(site, native.File, actual, profile: bench.NewFile(""));
            BenchmarkException.Unless(
                Photo.Read(actual).Samples.Span.SequenceEqual(Photo.Read(expected).Samples.Span), "the browser's pixels differ");
            string Size(Func<Stream, Stream> packer) =>
                $"{files.Append(native.File).Sum(file => Packed(file, packer)) / 1e6:F2} MB";
            string Later(double time) => $"{Table.Time(time)} ({time / command:F1}×)";
            table.Add(
            [
                coder.Name, Size(plain => plain), Size(output => new GZipStream(output, CompressionLevel.SmallestSize)),
                Size(output => new BrotliStream(output, CompressionLevel.SmallestSize)),
                Table.Time(seconds[0]), Later(seconds[1]), Later(seconds[1..].Min()), Table.Time(command),
            ]);
        }

        return $"{table}\nThe picture has {Width}×{Height} pixels. The download is all that the page fetches, with it.\n"
            + "The first picture is timed from navigation, with a cold cache, on the loopback.\n";
    }

    private static long Packed(string file, Func<Stream, Stream> packerOf)
    {
        using var packed = new MemoryStream();
        using (Stream packer = packerOf(packed))
            packer.Write(File.ReadAllBytes(file));
        return packed.ToArray().Length;
    }

    private static (double[] Seconds, HashSet<string> Files) Visit(string site, string file, string result, string profile)
    {
        using var server = new HttpListener { Prefixes = { $"http://127.0.0.1:{FreePort()}/" } };
        server.Start();

        // The browser's own start is no part of a navigation, so it gets time to finish.
        string start = $"data:text/html,<meta http-equiv=refresh content='3;url={server.Prefixes.Single()}'>";
        string[] arguments =
        [
            "--headless", "--disable-gpu", "--no-first-run", "--disable-background-networking", "--disable-component-update",
            "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1", $"--user-data-dir={profile}",
            .. Environment.IsPrivilegedProcess ? ["--no-sandbox"] : Array.Empty<string>(), start,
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
