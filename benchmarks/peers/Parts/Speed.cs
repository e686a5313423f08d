using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Each lossy codec on one thread, at a setting that looks about as good as omk's default.</summary>
internal static class Speed
{
    private const int AvifQuality = 60;

    public static Coder Avif { get; } = Coder.Avif(AvifQuality, "iq");

    public static Coder SlowAvif { get; } = Coder.Avif(AvifQuality, "iq", Coder.SlowAvifSpeed);

    public static Coder Jxl { get; } = Coder.Jxl(2);

    public static string Measure(Bench bench)
    {
        Coder[] coders = [Coder.Omk(), Coder.Omk("--effort 1"), Avif, SlowAvif, Jxl, Coder.WebP("-q 88"), Coder.Jpeg(80)];
        Trip[] totals = Array.ConvertAll(bench.Compare(coders, scored: true), Trip.Total);
        var table = new TripTable("PSNR", "SSIMULACRA 2");
        foreach (Trip total in totals)
            table.Add(total, $"{total.Psnr:F2}", $"{total.Score:F1}");

        var (omk, fast, peers) = (totals[0], totals[1], totals[2..]);
        var ratios = new Table(
        [
            "omk's time against", $"AVIF, speed {Coder.UsualAvifSpeed}", $"AVIF, speed {Coder.SlowAvifSpeed}",
            "JPEG XL", "WebP", "JPEG",
        ]);
        void Add(string job, Trip ours, Func<Trip, Usage> way) =>
            ratios.Add([job, .. peers.Select(peer => Table.Ratio(way(ours).CpuSeconds / way(peer).CpuSeconds))]);
        Add("to encode", omk, trip => trip.Encoding);
        Add("to encode with `--effort 1`", fast, trip => trip.Encoding);
        Add("to decode", omk, trip => trip.Decoding);
        return $"{table}\n{ratios}";
    }
}
