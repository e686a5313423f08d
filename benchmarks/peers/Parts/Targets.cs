using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>What it costs to search for a target, each set where a plain encode of the same image lands.</summary>
internal static class Targets
{
    private static readonly string[] Flags = ["--psnr", "--error", "--size", "--score"];

    public static string Measure(Bench bench)
    {
        var rounds = bench.Photos.Select(photo => Measure(bench, photo)).ToArray();
        var ratios = new RatioTable("with the target", "without");
        double Total(int index) => rounds.Sum(round => round[index].Encoding.Seconds);
        foreach (var (index, flag) in Flags.Index())
            ratios.Time($"encode with `{flag}`", Total(index + 1), Total(0));
        return ratios.ToString();
    }

    private static Trip[] Measure(Bench bench, Photo photo)
    {
        Trip plain = bench.RoundTrip(Coder.Omk(), photo, bench.Runs);
        double psnr = Math.Round(plain.Psnr, 1), score = Math.Max(0, Math.Round(plain.Score));
        double budget = 100 * 255 * 255 / Math.Pow(10, psnr / 10) / Variance(photo);
        Trip Meeting(string flags, Predicate<Trip> isMet)
        {
            Trip trip = bench.RoundTrip(Coder.Omk(flags), photo, bench.Runs);
            BenchmarkException.Unless(isMet(trip), $"omk {flags} missed its target on {photo.Name}");
            return trip;
        }

        return
        [
            plain,
            Meeting($"--psnr {psnr}", trip => trip.Psnr >= psnr),

            // The budget is a share of the blocks' variance, which is at most the samples'.
            Meeting($"--error {Math.Min(budget, 100)}%", trip => trip.Psnr >= psnr - 0.1),
            Meeting($"--size {plain.Bytes}", trip => trip.Bytes <= plain.Bytes),
            Meeting($"--score {score}", trip => trip.Score >= score),
        ];
    }

    private static double Variance(Photo photo)
    {
        Span<byte> samples = Photo.Read(photo.Path).Samples.Span;
        double sum = 0, squares = 0;
        foreach (byte sample in samples)
            (sum, squares) = (sum + sample, squares + sample * sample);
        return squares / samples.Length - Math.Pow(sum / samples.Length, 2);
    }
}
