using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Time and memory on a very large picture against one a tenth of its size, and a crop of the larger.</summary>
internal static class Scale
{
    private const int CropSide = 256;

    public static string Measure(Bench bench)
    {
        int megapixels = bench.Settings.Megapixels ?? 100, side = (int)Math.Sqrt(megapixels * 1e6);
        Coder coder = Coder.Omk(bench.Settings.Quick ? "--effort 1" : "");
        var pattern = Photo.Read(bench.Photos[0].Ppm);
        Trip Repeated(int pixels) => bench.RoundTrip(
            coder, bench.Add($"{pixels}×{pixels} pixels", Photo.Window(pattern, new(0, 0, pixels, pixels))),
            runs: 1, scored: false);
        Trip small = Repeated((int)(side / Math.Sqrt(10))), large = Repeated(side);

        int corner = (side - CropSide) / 2;
        string cropped = bench.NewFile(".ppm"), whole = bench.NewFile(".ppm");
        string flag = $"--crop {corner},{corner},{CropSide},{CropSide}";
        Usage crop = bench.Time($"{coder.Decode} {flag}", large.File, cropped, bench.Runs);
        bench.Time(Coder.Omk(threads: Environment.ProcessorCount).Decode, large.File, whole, runs: 1);
        var expected = Photo.Window(Photo.Read(whole), new(corner, corner, CropSide, CropSide));
        bool isSame = Photo.Read(cropped).Samples.Span.SequenceEqual(expected.Samples.Span);
        BenchmarkException.Unless(isSame, "a crop has other pixels than the full decode");

        var goals = new GoalTable();
        string sizes = $"{megapixels} megapixels, against {megapixels / 10.0}";
        goals.Ratio($"encode {sizes}", large.Encoding, small.Encoding, most: 11);
        goals.Ratio($"decode {sizes}", large.Decoding, small.Decoding, most: 11);
        goals.Ratio($"decode the central {CropSide}×{CropSide} pixels, against all", crop, large.Decoding, most: 0.05);
        goals.Memory($"peak memory to encode {sizes}", large.Encoding, small.Encoding, 500);
        goals.Memory($"peak memory to decode {sizes}", large.Decoding, small.Decoding, 500);
        return $"{goals}\nThe pictures are the first image repeated, from PNG to PPM by `{coder.Name}`, run once.\n";
    }
}
