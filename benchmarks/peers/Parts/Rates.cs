using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Size against quality. Nothing here is timed, so it runs on all cores and needs no quiet machine.</summary>
internal static class Rates
{
    private static readonly int[] Qualities = [18, 40, 70, 85, 94];

    public static string Measure(Bench bench)
    {
        Curves perceptual = Trace(bench, "omk", Qualities, quality => Coder.Omk($"-q {quality}"));
        Curves squared = Trace(bench, "omk --tune psnr", Qualities, quality => Coder.Omk($"-q {quality} --tune psnr"));
        Curves[] peers =
        [
            Trace(bench, "avifenc -s 6", [47, 39, 31, 22, 13], Coder.Avif),
            Trace(bench, "cjxl", [7, 4, 2.2, 1.2, 0.7], distance => Coder.Jxl($"-d {distance}")),
            Trace(bench, "cwebp", [8, 35, 70, 85, 94], quality => Coder.WebP($"-q {quality}")),
            Trace(bench, "cjpeg -optimize", Qualities, Coder.Jpeg),
        ];

        var table = new Table(["size of omk against", "at equal PSNR", "worst image", "at equal SSIMULACRA 2", "worst image"]);
        foreach (Curves peer in peers)
            table.Add([$"`{peer.Name}`", .. Delta(squared, peer, Psnr), .. Delta(perceptual, peer, Score)]);
        string psnr = Draw(bench, "psnr", "PSNR, dB", [squared, .. peers], Psnr);
        string score = Draw(bench, "ssimulacra2", "SSIMULACRA 2", [perceptual, .. peers], Score);
        return $"{table}\nThese are BD-rates, averaged over the images. "
            + $"The PSNR columns are for `omk encode --tune psnr`.\n\n{psnr}{score}";
    }

    private static double Psnr(Trip trip) => trip.Psnr;

    private static double Score(Trip trip) => trip.Score;

    private static Curves Trace<T>(Bench bench, string name, T[] settings, Func<T, Coder> coder)
    {
        Trip[][] byPhoto = [.. bench.Photos.Select(_ => new Trip[settings.Length])];
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, byPhoto.Length * settings.Length, cores, index =>
        {
            var (photo, setting) = Math.DivRem(index, settings.Length);
            byPhoto[photo][setting] = bench.RoundTrip(coder(settings[setting]), bench.Photos[photo], runs: 1);
        });
        return new Curves(name, byPhoto);
    }

    private static string[] Delta(Curves ours, Curves theirs, Func<Trip, double> quality)
    {
        double[] rates = [.. ours.ByPhoto.Zip(theirs.ByPhoto, (a, b) => BdRate.Between(a, b, quality)).OfType<double>()];
        string part = rates.Length < ours.ByPhoto.Length ? $" (the {rates.Length} whose curves overlap)" : "";
        return rates is [] ? ["no overlap", ""] : [$"{rates.Average():+0.0%;−0.0%}{part}", $"{rates.Max():+0.0%;−0.0%}"];
    }

    private static string Draw(Bench bench, string name, string axis, Curves[] all, Func<Trip, double> quality)
    {
        var lines = all.Select(curves =>
            new Line(curves.Name, [.. curves.Mean.Select(trip => (trip.BitsPerPixel, quality(trip)))]));
        string path = $"plots/rate-{name}.svg";
        Directory.CreateDirectory(Path.Join(bench.Settings.Docs, "plots"));
        new Plot("bits per pixel", axis, [.. lines]).ToSvg().Save(Path.Join(bench.Settings.Docs, path));
        return $"![{axis} against bits per pixel]({path})\n";
    }

    /// <summary>One codec's round trips: for each photo, at each of its settings.</summary>
    private sealed record Curves(string Name, Trip[][] ByPhoto)
    {
        public IEnumerable<Trip> Mean =>
            ByPhoto[0].Select((_, setting) => Trip.Total([.. ByPhoto.Select(trips => trips[setting])]));
    }
}
