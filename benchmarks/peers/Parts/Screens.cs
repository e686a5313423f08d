using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Screenshots: omk's size at the very score that AVIF reaches on each, and the time of both at their usual.</summary>
internal static class Screens
{
    private static readonly int[] Qualities = [35, 60, 80];

    public static string Measure(Bench bench)
    {
        // These are not timed, so they run on all cores.
        (double Ratio, double Score)[][] rows = [.. bench.Photos.Select(_ => new (double, double)[Qualities.Length])];
        var cores = new ParallelOptions { MaxDegreeOfParallelism = Environment.ProcessorCount };
        Parallel.For(0, rows.Length * Qualities.Length, cores, index =>
        {
            var (photo, column) = Math.DivRem(index, Qualities.Length);
            rows[photo][column] = Match(bench, bench.Photos[photo], Qualities[column]);
        });
        var sizes = new Table(["size of omk against", .. Qualities.Select(quality => $"AVIF, quality {quality}")]);
        foreach (var (photo, row) in bench.Photos.Zip(rows))
            sizes.Add([Table.Name(photo.Name), .. row.Select(cell => $"{cell.Ratio:F2} at {cell.Score:F1}")]);
        sizes.Add(["mean", .. Qualities.Select((_, column) => $"{rows.Average(row => row[column].Ratio):F2}")]);

        var times = new TripTable("SSIMULACRA 2");
        foreach (Trip total in bench.Compare([Coder.Omk(), Coder.Avif(60, "iq")], scored: true).Select(Trip.Total))
            times.Add(total, $"{total.Score:F1}");
        return $"{sizes}\n{times}";
    }

    private static (double Ratio, double Score) Match(Bench bench, Photo photo, int quality)
    {
        Trip avif = bench.RoundTrip(Coder.Avif(quality, "iq"), photo, runs: 1);
        Trip omk = bench.RoundTrip(Coder.Omk($"--score {avif.Score}"), photo, runs: 1);
        BenchmarkException.Unless(omk.Score >= avif.Score, $"{photo.Name} scores {omk.Score}, and not {avif.Score}");
        return ((double)omk.Bytes / avif.Bytes, avif.Score);
    }
}
