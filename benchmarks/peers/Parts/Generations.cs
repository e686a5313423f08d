using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>What is lost when a picture is decoded and encoded again and again at one quality.</summary>
internal static class Generations
{
    private const int Count = 20;

    public static string Measure(Bench bench)
    {
        var table = new Table(["`-q`", "SSIMULACRA 2 at first", $"lost by generation {Count}", "worst image", "size"]);
        foreach (int quality in (int[])[50, 75, 90])
        {
            var runs = bench.Photos.AsParallel().Select(photo => Repeat(Photo.Read(photo.Path), quality)).ToArray();
            table.Add([
                $"{quality}", $"{runs.Average(run => run.First):F1}", $"{runs.Average(run => run.Loss):F1}",
                $"{runs.Max(run => run.Loss):F1}", $"{runs.Average(run => run.Growth):F2}×"]);
        }

        return table.ToString();
    }

    private static (double First, double Loss, double Growth) Repeat(Picture original, int quality)
    {
        var options = new EncoderOptions { Target = Target.Quality(quality), Threads = 1 };
        byte[] first = Omk.Encode(original, options), last = first;
        for (int generation = 1; generation < Count; generation++)
            last = Omk.Encode(Omk.Decode(last), options);
        var metric = new Ssimulacra2(original, threads: 1);
        double score = metric.Score(Omk.Decode(first));
        return (score, score - metric.Score(Omk.Decode(last)), (double)last.Length / first.Length);
    }
}
