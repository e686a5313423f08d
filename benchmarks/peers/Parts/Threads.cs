using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>What a second thread gives, by the clock.</summary>
internal static class Threads
{
    public static string Measure(Bench bench)
    {
        Trip[][] trips = bench.Compare([Coder.Omk(), Coder.Omk(threads: 2)], scored: false);
        var differing = trips[0].Zip(trips[1], (a, b) => !File.ReadAllBytes(a.File).SequenceEqual(File.ReadAllBytes(b.File)));
        BenchmarkException.Unless(!differing.Contains(true), "omk wrote other bytes on two threads than on one");

        var (one, two) = (Trip.Total(trips[0]), Trip.Total(trips[1]));
        var ratios = new RatioTable("one thread", "two");
        ratios.Time("encode", one.Encoding.Seconds, two.Encoding.Seconds);
        ratios.Time("decode", one.Decoding.Seconds, two.Decoding.Seconds);
        return ratios.ToString();
    }
}
