using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Codec;
using OmegaK.Codec.Metrics;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>What is lost when a picture is decoded and encoded again and again at one quality.</summary>
internal static class Generations
{
    private const int Count = 10;

    public static string Measure(Bench bench)
    {
        var table = new Table(["`-q`", $"PSNR lost from generation 1 to {Count}", "worst image", "size"]);
        foreach (int quality in (int[])[50, 75, 90])
        {
            var runs = bench.Photos.AsParallel().Select(photo => Repeat(Photo.Read(photo.Path), quality)).ToArray();
            double[] losses = [.. runs.Select(run => run.Loss)];
            table.Add(
                [$"{quality}", $"{losses.Average():F2} dB", $"{losses.Max():F2} dB", $"{runs.Average(run => run.Growth):F2}×"]);
        }

        return table.ToString();
    }

    private static (double Loss, double Growth) Repeat(Picture original, int quality)
    {
        var options = new EncoderOptions { Target = Target.Quality(quality), Threads = 1 };
        byte[] first = Omk.Encode(original, options), last = first;
        for (int generation = 1; generation < Count; generation++)
            last = Omk.Encode(Omk.Decode(last), options);
        double Psnr(byte[] file) => PixelError.Between(original, Omk.Decode(file)).Psnr;
        return (Psnr(first) - Psnr(last), (double)last.Length / first.Length);
    }
}
