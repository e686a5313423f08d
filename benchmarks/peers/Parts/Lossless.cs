using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>The lossless codecs at their default efforts.</summary>
internal static class Lossless
{
    public static string Measure(Bench bench)
    {
        Coder[] coders = [Coder.Omk("--lossless"), Coder.Jxl("-d 0 -e 7"), Coder.WebP("-lossless")];
        Trip[] totals =
            Array.ConvertAll(bench.Compare([.. coders.Select(coder => coder with { IsLossless = true })]), Trip.Total);
        var (omk, jxl) = (totals[0], totals[1]);
        var table = new TripTable("size against `cjxl`");
        foreach (Trip total in totals)
            table.Add(total, $"{(double)total.Bytes / jxl.Bytes:F3}");
        var goals = new GoalTable();
        goals.Ratio("encode, against `cjxl`", omk.Encoding, jxl.Encoding, most: 2);
        goals.Ratio("decode, against `djxl`", omk.Decoding, jxl.Decoding, most: 2);
        return $"{table}\n{goals}";
    }
}
