using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>The lossless codecs at their default efforts, and at their quickest useful ones.</summary>
internal static class Lossless
{
    public static string Measure(Bench bench)
    {
        Coder[] coders =
        [
            Coder.Omk("--lossless"), Coder.Jxl(0), Coder.WebP("-lossless"),
            Coder.Omk("--lossless --effort 1"), Coder.WebP("-lossless -z 1"),
        ];
        Trip[][] trips = bench.Compare([.. coders.Select(coder => coder with { IsLossless = true })], scored: false);
        Trip[] totals = Array.ConvertAll(trips, Trip.Total);
        var (omk, jxl) = (totals[0], totals[1]);
        var table = new TripTable("size against JPEG XL");
        foreach (Trip total in totals)
            table.Add(total, $"{(double)total.Bytes / jxl.Bytes - 1:+0.0%;−0.0%;0}");
        return $"{table}\n{Ratios("omk", omk, "JPEG XL", jxl)}\n{Ratios("omk, effort 1", totals[3], "WebP, `-z 1`", totals[4])}";
    }

    private static RatioTable Ratios(string name, Trip ours, string peer, Trip theirs)
    {
        var ratios = new RatioTable(name, peer);
        ratios.Time("encode", ours.Encoding.CpuSeconds, theirs.Encoding.CpuSeconds);
        ratios.Time("decode", ours.Decoding.CpuSeconds, theirs.Decoding.CpuSeconds);
        return ratios;
    }
}
