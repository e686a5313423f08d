using OmegaK.Benchmarks.Peers.Output;
using OmegaK.ImageSharp;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Time and memory on a very large picture against one a tenth of its size, and a crop of the larger.</summary>
internal static class Scale
{
    private const int CropSide = 256;

    public static string Measure(Bench bench)
    {
        int megapixels = bench.Settings.Megapixels ?? 100, side = (int)Math.Sqrt(megapixels * 1e6);
        Coder coder = Coder.Omk();
        var pattern = bench.FirstPicture();
        Trip Repeated(int pixels) => bench.RoundTrip(
            coder, bench.Add($"{pixels}×{pixels} pixels", Photo.Window(pattern, new(0, 0, pixels, pixels)), ImageFormat.Png),
            runs: 1, scored: false);
        Trip small = Repeated((int)(side / Math.Sqrt(10))), large = Repeated(side);

        int corner = (side - CropSide) / 2;
        string cropped = bench.NewFile(".ppm"), whole = bench.NewFile(".ppm");
        string flag = $"--crop {corner},{corner},{CropSide},{CropSide}";
        Usage crop = bench.Programs.Run($"{coder.Decode} {flag}", large.File, cropped, bench.Runs);
        bench.Programs.Run(Coder.Omk(threads: Environment.ProcessorCount).Decode, large.File, whole, runs: 1);
        var expected = Photo.Window(Photo.Read(whole), new(corner, corner, CropSide, CropSide));
        bool isSame = Photo.Read(cropped).Samples.Span.SequenceEqual(expected.Samples.Span);
        BenchmarkException.Unless(isSame, "a crop has other pixels than the full decode");

        var ratios = new RatioTable($"{megapixels} megapixels", $"{megapixels / 10.0}");
        ratios.Time("encode", large.Encoding.Seconds, small.Encoding.Seconds);
        ratios.Time("decode", large.Decoding.Seconds, small.Decoding.Seconds);
        ratios.Memory("peak memory to encode", large.Encoding, small.Encoding);
        ratios.Memory("peak memory to decode", large.Decoding, small.Decoding);
        return $"{ratios}\nThe pictures are the first image repeated, from PNG to PPM, run once.\n"
            + $"The central {CropSide}×{CropSide} pixels of the larger decode in {Table.Time(crop.Seconds)}.\n";
    }
}
