using System.Numerics;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Metrics;

/// <summary>
/// The structural similarity of Wang, Bovik, Sheikh and Simoncelli (2004): an 11×11 Gaussian window of σ = 1.5 at every
/// place where it fits, averaged over red, green and blue. A smaller picture gets a smaller window.
/// </summary>
internal static class Ssim
{
    private const int Radius = 5;
    private const double Sigma = 1.5;
    private const float MeanFloor = 0.01f * 0.01f, VarianceFloor = 0.03f * 0.03f;

    // Transparent pixels are laid on this grey. Samples are also measured from it, which keeps their squares precise.
    private const float Middle = 0.5f;

    public static double Between(Picture a, Picture b, int threads)
    {
        SampleRows.RequireSameSize(a.Info, b.Info);
        double[] channels = new double[Math.Max(a.Info.ColourChannels, b.Info.ColourChannels)];
        Parallel.For(0, channels.Length, new ParallelOptions { MaxDegreeOfParallelism = threads },
            channel => channels[channel] = OfChannel(a, b, channel));
        return channels.Average();
    }

    private static double OfChannel(Picture a, Picture b, int channel)
    {
        float[] across = Taps(a.Info.Width), down = Taps(a.Info.Height);
        int columns = a.Info.Width - across.Length + 1, rows = a.Info.Height - down.Length + 1;
        int stride = SampleRows.Stride(columns);
        ushort[] samples = new ushort[a.Info.Width], scratch = new ushort[a.Info.Width];
        float[] rowA = new float[stride + across.Length], rowB = new float[rowA.Length], similarity = new float[stride];
        Moments[][] window = [.. down.Select(_ => new Moments[stride / Vector<float>.Count])];
        double total = 0;
        for (int y = 0; y < a.Info.Height; y++)
        {
            Load(a, y, rowA);
            Load(b, y, rowB);
            var newest = window[0];
            Array.Copy(window, 1, window, 0, window.Length - 1);
            WeighAcross(rowA, rowB, across, window[^1] = newest);
            if (y < down.Length - 1)
                continue;
            WeighDown(window, down, MemoryMarshal.Cast<float, Vector<float>>(similarity.AsSpan()));
            foreach (float value in similarity.AsSpan(0, columns))
                total += value;
        }

        return total / columns / rows;

        void Load(Picture picture, int y, float[] row)
        {
            SampleRows.ReadOver(Middle, picture, y, channel, samples, scratch);
            for (int x = 0; x < samples.Length; x++)
                row[x] = (samples[x] * (1f / SampleRows.Full)) - Middle;
        }
    }

    private static float[] Taps(int length)
    {
        int radius = Math.Min(Radius, (length - 1) / 2);
        double[] bell = [.. Enumerable.Range(-radius, (2 * radius) + 1).Select(x => Math.Exp(-x * x / (2 * Sigma * Sigma)))];
        double sum = bell.Sum();
        return [.. bell.Select(tap => (float)(tap / sum))];
    }

    private static void WeighAcross(float[] rowA, float[] rowB, float[] taps, Moments[] row)
    {
        for (int i = 0; i < row.Length; i++)
        {
            Moments sum = default;
            for (int tap = 0, x = i * Vector<float>.Count; tap < taps.Length; tap++, x++)
            {
                Vector<float> a = new(rowA, x), b = new(rowB, x);
                sum = sum.Plus(taps[tap], new Moments(a, b, (a * a) + (b * b), a * b));
            }

            row[i] = sum;
        }
    }

    private static void WeighDown(Moments[][] window, float[] taps, Span<Vector<float>> similarity)
    {
        for (int i = 0; i < similarity.Length; i++)
        {
            Moments sum = default;
            for (int tap = 0; tap < taps.Length; tap++)
                sum = sum.Plus(taps[tap], window[tap][i]);
            similarity[i] = sum.Similarity();
        }
    }

    private readonly record struct Moments(Vector<float> A, Vector<float> B, Vector<float> Squares, Vector<float> Product)
    {
        public Moments Plus(float weight, Moments other) => new(
            A + (weight * other.A), B + (weight * other.B),
            Squares + (weight * other.Squares), Product + (weight * other.Product));

        public Vector<float> Similarity()
        {
            Vector<float> a = A + new Vector<float>(Middle), b = B + new Vector<float>(Middle);
            Vector<float> meanFloor = new(MeanFloor), varianceFloor = new(VarianceFloor);
            var means = ((2 * a * b) + meanFloor) / ((a * a) + (b * b) + meanFloor);
            return means * (((2 * (Product - (A * B))) + varianceFloor) / (Squares - ((A * A) + (B * B)) + varianceFloor));
        }
    }
}
