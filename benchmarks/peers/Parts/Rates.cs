using System.Globalization;
using System.Security.Cryptography;
using System.Text;
using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Size against quality. Nothing here is timed, so it runs on all cores and needs no quiet machine.</summary>
internal static class Rates
{
    private static readonly int[] Qualities = [18, 40, 70, 85, 94];

    public static string Measure(Bench bench)
    {
        Curves Untuned<T>(string name, T[] settings, Func<T, Coder> coder)
        {
            Trip[][] curves = Trace(bench, settings, coder);
            return new(name, curves, curves);
        }

        Curves Avif(int speed) => new(
            $"AVIF, speed {speed}",
            Trace(bench, [22, 38, 55, 72, 86], quality => Coder.Avif(quality, "psnr", speed), scored: false),
            Trace(bench, [25, 42, 58, 74, 88], quality => Coder.Avif(quality, "iq", speed)));

        Curves omk = new(
            "omk", Trace(bench, Qualities, quality => Coder.Omk($"-q {quality} --tune psnr"), scored: false),
            Trace(bench, Qualities, quality => Coder.Omk($"-q {quality}")));
        Curves[] peers =
        [
            Avif(Coder.UsualAvifSpeed),
            Avif(Coder.SlowAvifSpeed),
            Untuned<double>("JPEG XL", [7, 4, 2.2, 1.2, 0.7], Coder.Jxl),
            Untuned("WebP", [8, 35, 70, 85, 94], quality => Coder.WebP($"-q {quality}")),
            Untuned("JPEG", Qualities, Coder.Jpeg),
        ];

        var table = new Table(["size of omk against", "at equal PSNR", "worst image", "at equal SSIMULACRA 2", "worst image"]);
        foreach (Curves peer in peers)
            table.Add([peer.Name, .. Delta(omk.ForPsnr, peer.ForPsnr, Psnr), .. Delta(omk.ForScore, peer.ForScore, Score)]);

        // The two of AVIF would lie on top of each other, so only the stronger is drawn.
        Curves[] all = [omk, .. peers[1..]];
        List<Line> psnr = [.. all.Select(codec => Draw(codec.Name, Mean(codec.ForPsnr), Psnr))];
        if (Vvc.On(bench.Photos) is { } vvc)
        {
            table.Add([Vvc.Name, Delta([Mean(omk.ForPsnr)], [vvc], Psnr)[0], "", "", ""]);
            psnr.Add(Draw(Vvc.Name, vvc, Psnr));
        }

        return $"{table}\n{Save(bench, "psnr", "PSNR, dB", psnr)}"
            + Save(bench, "ssimulacra2", "SSIMULACRA 2", all.Select(codec => Draw(codec.Name, Mean(codec.ForScore), Score)));
    }

    private static double Psnr(Trip trip) => trip.Psnr;

    private static double Score(Trip trip) => trip.Score;

    /// <summary>A codec's round trips: for each photo, at each of its settings.</summary>
    public static Trip[][] Trace<T>(Bench bench, T[] settings, Func<T, Coder> coder, bool scored = true)
    {
        Trip[][] byPhoto = [.. bench.Photos.Select(_ => new Trip[settings.Length])];
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, byPhoto.Length * settings.Length, cores, index =>
        {
            var (photo, setting) = Math.DivRem(index, settings.Length);
            byPhoto[photo][setting] = Recall(bench, coder(settings[setting]), bench.Photos[photo], scored);
        });
        return byPhoto;
    }

    /// <summary>A round trip's size and quality. A peer's are measured once, and then read from the cache.</summary>
    private static Trip Recall(Bench bench, Coder coder, Photo photo, bool scored)
    {
        if (coder.IsOmk)
            return bench.RoundTrip(coder, photo, runs: 1, scored);
        byte[] program = File.ReadAllBytes(bench.Programs.PathOf(coder.Encode.Split(' ')[0]));
        byte[] job = Encoding.UTF8.GetBytes($"{coder.Encode} {scored}");
        byte[] key = SHA256.HashData([.. program, .. job, .. File.ReadAllBytes(photo.Path)]);
        string path = Path.Join(Directory.CreateDirectory(bench.Programs.Cache).FullName, Convert.ToHexStringLower(key));
        if (File.Exists(path) && File.ReadAllLines(path) is [var bytes, var psnr, var score])
        {
            static double Parse(string figure) => double.Parse(figure, CultureInfo.InvariantCulture);
            return Trip.Untimed(coder, photo.Pixels, (long)Parse(bytes), Parse(psnr), Parse(score));
        }

        Trip trip = bench.RoundTrip(coder, photo, runs: 1, scored);
        File.WriteAllLines(path, [$"{trip.Bytes}", $"{trip.Psnr}", $"{trip.Score}"]);
        return trip;
    }

    private static Trip[] Mean(Trip[][] byPhoto) =>
        [.. byPhoto[0].Select((_, setting) => Trip.Total([.. byPhoto.Select(trips => trips[setting])]))];

    private static string[] Delta(Trip[][] ours, Trip[][] theirs, Func<Trip, double> quality)
    {
        double[] rates = [.. ours.Zip(theirs, (a, b) => BdRate.Between(a, b, quality)).OfType<double>()];
        string part = rates.Length < ours.Length ? $" (the {rates.Length} whose curves overlap)" : "";
        return rates is [] ? ["no overlap", ""] : [$"{rates.Average():+0.0%;−0.0%}{part}", $"{rates.Max():+0.0%;−0.0%}"];
    }

    private static Line Draw(string name, Trip[] curve, Func<Trip, double> quality) =>
        new(name, [.. curve.Select(trip => (trip.BitsPerPixel, quality(trip)))]);

    private static string Save(Bench bench, string name, string axis, IEnumerable<Line> lines)
    {
        string path = $"plots/rate-{name}.svg";
        Directory.CreateDirectory(Path.Join(bench.Settings.Docs, "plots"));
        new Plot("bits per pixel", axis, [.. lines]).ToSvg().Save(Path.Join(bench.Settings.Docs, path));
        return $"![{axis} against bits per pixel]({path})\n";
    }

    /// <summary>A codec's curves, tuned for each measure if it can be.</summary>
    private sealed record Curves(string Name, Trip[][] ForPsnr, Trip[][] ForScore);
}
