using System.Globalization;
using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Codec;
using OmegaK.Codec.Metrics;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.Formats.Jpeg;
using SixLabors.ImageSharp.Formats.Png;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary><c>Omk.Decode</c> under the JIT, beside ImageSharp: the first call in a process, and the calls of a server.</summary>
internal static class Library
{
    private const int Side = 256, JpegQuality = 80;

    // Far under the default quality, and far over a wrong picture.
    private const double LeastPsnr = 20;

    public static string Measure(Bench bench)
    {
        // This program's own settings switch off the JIT's tiers, which an ordinary one leaves on.
        string settings = bench.NewFile(".json");
        File.WriteAllText(settings, $$"""
            { "runtimeOptions": { "framework": { "name": "Microsoft.NETCore.App", "version": "{{Environment.Version}}" } } }
            """);
        Picture whole = bench.FirstPicture();
        (int width, int height) = (whole.Info.Width, whole.Info.Height);
        Picture small = Photo.Window(whole, new(Math.Max(width - Side, 0) / 2, Math.Max(height - Side, 0) / 2, Side, Side));
        var table = new Table(
        [
            "`Omk.Decode`", "first call", "against ImageSharp", "steady state", "against ImageSharp",
            "allocated in a call", "the picture", "the file",
        ]);
        foreach (bool isLossless in (bool[])[false, true])
        {
            table.Add(Row(bench, settings, small, isLossless));
            table.Add(Row(bench, settings, whole, isLossless));
        }

        return $"{table}\nThe pictures are the first image and its middle. ImageSharp decodes them from a JPEG of quality "
            + $"{JpegQuality}, or from a PNG.\nBoth run on one thread, with the runtime's default settings.\n"
            + "A first call is timed by the clock, and includes loading and compiling the decoder.\n"
            + "The steady state is the least CPU time of a call, once the JIT has fallen quiet.\n";
    }

    private static string[] Row(Bench bench, string settings, Picture picture, bool isLossless)
    {
        string ours = SaveOurs(bench, picture, isLossless), peers = SavePeers(bench, picture, isLossless);
        (double first, double peersFirst) = (double.PositiveInfinity, double.PositiveInfinity);
        for (int run = 0; run < bench.Runs; run++)
        {
            first = Math.Min(first, Probe(settings, DecodeProbe.First, ours).Seconds);
            peersFirst = Math.Min(peersFirst, Probe(settings, DecodeProbe.First, peers).Seconds);
        }

        (double steady, double allocated) = Probe(settings, DecodeProbe.Steady, ours);
        double peersSteady = Probe(settings, DecodeProbe.Steady, peers).Seconds;
        return
        [
            $"{picture.Info.Width}×{picture.Info.Height}, {(isLossless ? "lossless" : "lossy")}",
            Table.Time(first), Table.Ratio(first / peersFirst), Table.Time(steady), Table.Ratio(steady / peersSteady),
            Kilobytes(allocated), Kilobytes(picture.Info.Bytes), Kilobytes(new FileInfo(ours).Length),
        ];
    }

    private static string SaveOurs(Bench bench, Picture picture, bool isLossless)
    {
        byte[] file = Omk.Encode(picture, isLossless ? new EncoderOptions { Target = Target.Lossless } : null);
        double psnr = PixelError.Between(picture, Omk.Decode(file)).Psnr;
        BenchmarkException.Unless(psnr >= (isLossless ? double.PositiveInfinity : LeastPsnr), $"it came back at {psnr:F1} dB");
        string path = bench.NewFile(".omk");
        File.WriteAllBytes(path, file);
        return path;
    }

    private static string SavePeers(Bench bench, Picture picture, bool isLossless)
    {
        string path = bench.NewFile(isLossless ? ".png" : ".jpg");
        using var image = Image.LoadPixelData<Rgb24>(picture.Samples.Span, picture.Info.Width, picture.Info.Height);
        image.Save(path, isLossless ? new PngEncoder() : new JpegEncoder { Quality = JpegQuality });
        return path;
    }

    private static (double Seconds, double Bytes) Probe(string settings, string mode, string file)
    {
        string output = Tool.Output("dotnet", "exec", "--runtimeconfig", settings, typeof(Library).Assembly.Location, mode, file);
        double[] figures = [.. output.Split(' ').Select(figure => double.Parse(figure, CultureInfo.InvariantCulture))];
        return (figures[0], figures[1]);
    }

    private static string Kilobytes(double bytes) => $"{bytes / 1000:F0} kB";
}
