using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Metrics;

/// <summary>A picture as SSIMULACRA 2 sees it: halved up to five times in linear light, each scale in XYB colour.</summary>
internal sealed class XybPyramid
{
    private const int MostScales = 6, SmallestSide = 8;

    // A band of this many rows halves down to a single row, so bands are independent.
    private const int BandRows = 1 << (MostScales - 1);

    private const float Bias = 0.0037930732552754493f, BiasCubeRoot = 0.15595420054924863f;

    /// <summary>Makes room for a picture. One of under 8 pixels a side is extended to that.</summary>
    public XybPyramid(PictureInfo info)
    {
        List<Scale> scales = [new(Math.Max(info.Width, SmallestSide), Math.Max(info.Height, SmallestSide))];
        while (scales.Count < MostScales && scales[^1] is { Width: >= SmallestSide, Height: >= SmallestSide } last)
            scales.Add(new Scale((last.Width + 1) / 2, (last.Height + 1) / 2));
        Scales = scales;
    }

    public IReadOnlyList<Scale> Scales { get; }

    /// <summary>Fills every scale from a picture laid on a grey background.</summary>
    public void Load(Picture picture, float background, Light light, ParallelOptions parallel) =>
        Parallel.For(0, (Scales[0].Height + BandRows - 1) / BandRows, parallel, band =>
        {
            ReadLinear(picture, background, light, Scales[0], band * BandRows);
            for (int level = 0; level < Scales.Count; level++)
            {
                int rows = BandRows >> level, top = band * rows;
                if (level + 1 < Scales.Count)
                    Halve(Scales[level], Scales[level + 1], top / 2, rows / 2);
                for (int y = top; y < Math.Min(top + rows, Scales[level].Height); y++)
                    ToXyb(Scales[level].Vectors(0, y), Scales[level].Vectors(1, y), Scales[level].Vectors(2, y));
            }
        });

    private static void ReadLinear(Picture picture, float background, Light light, Scale scale, int top)
    {
        ushort[] samples = new ushort[scale.Stride], scratch = new ushort[scale.Stride];
        for (int y = top; y < Math.Min(top + BandRows, scale.Height); y++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                SampleRows.ReadOver(
                    background * light.White, picture, Math.Min(y, picture.Info.Height - 1), channel, samples, scratch);
                samples.AsSpan(picture.Info.Width).Fill(samples[picture.Info.Width - 1]);
                var row = scale.Row(channel, y);
                float[] curve = light.Curve(channel);
                for (int x = 0; x < row.Length; x++)
                    row[x] = curve[samples[x]];
            }

            light.Mix(scale.Vectors(0, y), scale.Vectors(1, y), scale.Vectors(2, y));
        }
    }

    private static void Halve(Scale large, Scale small, int top, int rows)
    {
        for (int y = top; y < Math.Min(top + rows, small.Height); y++)
        {
            for (int channel = 0; channel < 3; channel++)
            {
                var upper = large.Row(channel, 2 * y);
                var lower = large.Row(channel, Math.Min((2 * y) + 1, large.Height - 1));
                var row = small.Row(channel, y);
                for (int x = 0; x < small.Width; x++)
                {
                    int left = 2 * x, right = Math.Min(left + 1, large.Width - 1);
                    row[x] = (upper[left] + upper[right] + lower[left] + lower[right]) * 0.25f;
                }

                row[small.Width..].Clear();
            }
        }
    }

    /// <summary>JPEG XL's cone responses and their opponent channels, each shifted and scaled to lie between 0 and 1.</summary>
    private static void ToXyb(Span<Vector<float>> red, Span<Vector<float>> green, Span<Vector<float>> blue)
    {
        for (int i = 0; i < red.Length; i++)
        {
            Vector<float> r = red[i], g = green[i], b = blue[i];
            var l = Response((0.30f * r) + (0.622f * g) + (0.078f * b));
            var m = Response((0.23f * r) + (0.692f * g) + (0.078f * b));
            var s = Response((0.24342269f * r) + (0.20476744f * g) + (0.55180987f * b));
            var luma = 0.5f * (l + m);
            red[i] = (7 * (l - m)) + new Vector<float>(0.42f);
            green[i] = luma + new Vector<float>(0.01f);
            blue[i] = s - luma + new Vector<float>(0.55f);
        }
    }

    /// <summary>The biased cube root. A third of the exponent is a first guess, which Halley's method refines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<float> Response(Vector<float> light)
    {
        const int twoThirdsOfOne = 0x2a51_0000;
        var value = Vector.MaxNative(light + new Vector<float>(Bias), Vector<float>.Zero);
        var third = Vector.ConvertToInt32Native(Vector.ConvertToSingle(Vector.AsVectorInt32(value)) * (1f / 3));
        var root = Vector.AsVectorSingle(third + new Vector<int>(twoThirdsOfOne));
        for (int step = 0; step < 2; step++)
        {
            var cube = root * root * root;
            root += root * (value - cube) / (cube + cube + value);
        }

        return root - new Vector<float>(BiasCubeRoot);
    }

    /// <summary>Three planes whose rows are padded to whole vectors.</summary>
    internal sealed class Scale(int width, int height)
    {
        private readonly float[][] _planes =
            [.. Enumerable.Range(0, 3).Select(_ => new float[checked(SampleRows.Stride(width) * height)])];

        public int Width => width;

        public int Height => height;

        public int Stride { get; } = SampleRows.Stride(width);

        public Span<float> Row(int channel, int y) => _planes[channel].AsSpan(y * Stride, Stride);

        public Span<Vector<float>> Vectors(int channel, int y) => MemoryMarshal.Cast<float, Vector<float>>(Row(channel, y));
    }
}
