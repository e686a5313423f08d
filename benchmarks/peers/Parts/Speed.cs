using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Each lossy codec at an everyday setting, and omk on one thread and on two.</summary>
internal static class Speed
{
    public static string Measure(Bench bench)
    {
        Trip[][] trips = bench.Compare(
            Coder.Omk(), Coder.Omk(threads: 2) with { Name = "omk --threads 2" }, Coder.Omk("--effort 1"),
            Coder.Avif(22), Coder.Jxl("-d 2"), Coder.WebP("-q 75"), Coder.Jpeg(75));
        BenchmarkException.Unless(
            trips[0].Zip(trips[1], (a, b) => File.ReadAllBytes(a.File).SequenceEqual(File.ReadAllBytes(b.File)))
                .All(same => same),
            "omk wrote other bytes on two threads than on one");

        Trip[] totals = Array.ConvertAll(trips, Trip.Total);
        var (omk, two, fast, avif, jxl, webp) = (totals[0], totals[1], totals[2], totals[3], totals[4], totals[5]);
        var png = trips[0].Select(trip => bench.Time(omk.Coder.Decode, trip.File, bench.NewFile(".png"), bench.Runs));
        var goals = new GoalTable();
        goals.Ratio("decode to PPM, against `djxl`", omk.Decoding, jxl.Decoding, most: 1.5);
        goals.Ratio("decode to PPM, against `avifdec` to Y4M", omk.Decoding, avif.Decoding);
        goals.Ratio("decode to PNG, against to PPM", png.Aggregate((sum, usage) => sum + usage), omk.Decoding);
        goals.Ratio("encode, against `avifenc`", omk.Encoding, avif.Encoding, most: 2.5);
        goals.Ratio("encode at effort 1, against `cjxl`", fast.Encoding, jxl.Encoding, most: 1);
        goals.Ratio("encode at effort 1, against `cwebp`", fast.Encoding, webp.Encoding);
        goals.Ratio("encode on one thread, against two", omk.Encoding, two.Encoding, least: 1.7);
        goals.Ratio("decode on one thread, against two", omk.Decoding, two.Decoding, least: 1.7);
        goals.Ratio("what the cores allow: two decodes in turn, against side by side", omk.Decoding + omk.Decoding,
            trips[0].Select(trip => SideBySide(bench, trip)).Aggregate((sum, usage) => sum + usage));

        var table = new TripTable("PSNR", "SSIMULACRA 2");
        foreach (Trip total in totals)
            table.Add(total, $"{total.Psnr:F2}", $"{total.Score:F1}");
        return $"{table}\n{goals}";
    }

    /// <summary>The slower of two processes that decode one file at the same time.</summary>
    private static Usage SideBySide(Bench bench, Trip trip)
    {
        string[] outputs = [bench.NewFile(".ppm"), bench.NewFile(".ppm")];
        return Enumerable.Range(0, bench.Runs)
            .Select(_ => outputs.AsParallel().Select(output => bench.Time(trip.Coder.Decode, trip.File, output, runs: 1))
                .MaxBy(usage => usage.Seconds))
            .MinBy(usage => usage.Seconds);
    }
}
