using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>The lossless codecs at their default efforts.</summary>
internal static class Lossless
{
    public static string Measure(Bench bench)
    {
        Coder[] coders = [Coder.Omk("--lossless"), Coder.Jxl(0), Coder.WebP("-lossless")];
        Trip[][] trips = bench.Compare([.. coders.Select(coder => coder with { IsLossless = true })], scored: false);
        Trip[] totals = Array.ConvertAll(trips, Trip.Total);
        var (omk, jxl) = (totals[0], totals[1]);
        var table = new TripTable("size against JPEG XL");
        foreach (Trip total in totals)
            table.Add(total, $"{(double)total.Bytes / jxl.Bytes - 1:+0.0%;−0.0%;0}");
        var ratios = new RatioTable("omk", "JPEG XL");
        ratios.Time("encode", omk.Encoding.CpuSeconds, jxl.Encoding.CpuSeconds);
        ratios.Time("decode", omk.Decoding.CpuSeconds, jxl.Decoding.CpuSeconds);
        return $"{table}\n{ratios}";
    }
}
