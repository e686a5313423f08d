using OmegaK.Codec.Jpeg.Model;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>The coefficients of a <see cref="MadePhoto"/>, as one of many JPEG encoders might have saved it.</summary>
internal static class CameraJpeg
{
    private const int Side = MadePhoto.Side;

    private static readonly SquareMap Forward = SquareMap.Dct(Side, inverse: false), Inverse = SquareMap.Dct(Side, inverse: true);

    // The example tables of the JPEG standard's annex K, which most programs scale.
    private static ReadOnlySpan<byte> LumaSteps =>
    [
        16, 11, 10, 16, 24, 40, 51, 61, 12, 12, 14, 19, 26, 58, 60, 55,
        14, 13, 16, 24, 40, 57, 69, 56, 14, 17, 22, 29, 51, 87, 80, 62,
        18, 22, 37, 56, 68, 109, 103, 77, 24, 35, 55, 64, 81, 104, 113, 92,
        49, 64, 78, 87, 103, 121, 120, 101, 72, 92, 95, 98, 112, 100, 103, 99,
    ];

    private static ReadOnlySpan<byte> ChromaCorner => [17, 18, 24, 47, 18, 21, 26, 66, 24, 26, 56, 99, 47, 66, 99, 99];

    public static CoefficientPlane[] Of(Picture picture, Random random)
    {
        float[][] planes = MadePhoto.Of(picture, random);
        (int across, int down) = random.Next(20) switch { < 11 => (2, 2), < 15 => (2, 1), 15 => (1, 2), _ => (1, 1) };
        ushort[][] steps = Tables(random);
        ushort[][]? earlier = random.NextDouble() < 0.12 ? Tables(random) : null;

        // A picture that was cropped between two savings has its earlier blocks off the grid.
        int shift = random.NextDouble() < 0.5 ? 0 : random.Next(8) * Side + random.Next(8);

        // Some encoders round towards zero, to save bits.
        float rounding = random.NextDouble() < 0.15 ? 0.33f + 0.15f * random.NextSingle() : 0.5f;
        var result = new CoefficientPlane[planes.Length];
        for (int index = 0; index < planes.Length; index++)
        {
            int table = Math.Min(index, 1);
            (int wide, int tall) = index == 0 ? (1, 1) : (across, down);
            float[] samples = Shrunken(Whole(planes[index]), wide, tall);
            if (earlier is not null)
            {
                samples = Whole(Inverse.Apply(Quantised(Forward.Apply(samples), earlier[table], 0.5f)));
                samples = [.. samples.AsSpan(shift), .. samples.AsSpan(samples.Length - shift)];
            }

            result[index] = new(Side / 8 / wide, Side / 8 / tall, across / wide, down / tall, steps[table]);
            Fill(result[index], Quantised(Forward.Apply(samples), steps[table], rounding));
        }

        return result;
    }

    /// <summary>Tables for luma and chroma: the standard's, or ones that rise smoothly, as cameras' and editors' do.</summary>
    private static ushort[][] Tables(Random random)
    {
        // From about quality 99 to 60, and now and then to 20.
        double scale = random.NextDouble() < 0.1
            ? 0.6 + 2 * random.NextDouble()
            : 0.025 + 0.75 * Math.Pow(random.NextDouble(), 1.7);
        bool standard = random.NextDouble() < 0.55;
        double rise = 7 * random.NextDouble(), bend = 0.8 + random.NextDouble(), chroma = 1 + random.NextDouble();
        double ceiling = random.NextDouble() < 0.4 ? 0.3 + 0.5 * random.NextDouble() : 2;
        double Step(int table, int u, int v) => standard
            ? table == 0 ? LumaSteps[8 * v + u] : u < 4 && v < 4 ? ChromaCorner[4 * v + u] : 99
            : (table == 0 ? 14 : 14 * chroma)
                * (1 + rise * Math.Min(Math.Pow((u + v) / (table == 0 ? 12.0 : 8.0), bend), ceiling));
        ushort[] Table(int table) => [.. Enumerable.Range(0, CoefficientPlane.BlockLength)
            .Select(at => (ushort)Math.Clamp(Math.Round(scale * Step(table, at % 8, at / 8)), 1, 255))];
        return [Table(0), Table(1)];
    }

    private static float[] Whole(float[] samples)
    {
        foreach (ref float sample in samples.AsSpan())
            sample = float.ClampNative(MathF.Round(sample), -128, 127);
        return samples;
    }

    /// <summary>The means of boxes of samples, in the top left of a square of the same size.</summary>
    private static float[] Shrunken(float[] samples, int wide, int tall)
    {
        if (wide * tall == 1)
            return samples;
        float[] means = new float[samples.Length];
        for (int y = 0; y < Side / tall; y++)
        {
            for (int x = 0, at = y * tall * Side; x < Side / wide; x++, at += wide)
            {
                int below = at + (tall - 1) * Side;
                means[y * Side + x] = (samples[at] + samples[at + wide - 1] + samples[below] + samples[below + wide - 1]) / 4;
            }
        }

        return Whole(means);
    }

    /// <summary>Rounds each coefficient to a multiple of its step.</summary>
    private static float[] Quantised(float[] coefficients, ushort[] steps, float rounding)
    {
        for (int y = 0, at = 0; y < Side; y++)
        {
            for (int x = 0; x < Side; x++, at++)
            {
                int place = (y & 7) * 8 + (x & 7);
                float size = MathF.Floor(Math.Abs(coefficients[at]) / steps[place] + (place == 0 ? 0.5f : rounding));
                coefficients[at] = float.CopySign(size * steps[place], coefficients[at]);
            }
        }

        return coefficients;
    }

    private static void Fill(CoefficientPlane plane, float[] coefficients)
    {
        for (int y = 0; y < plane.Rows; y++)
        {
            for (int x = 0; x < plane.Columns; x++)
            {
                Span<short> block = plane.Block(x, y);
                for (int at = 0; at < block.Length; at++)
                    block[at] = (short)(coefficients[(8 * y + (at >> 3)) * Side + 8 * x + (at & 7)] / plane.Steps[at]);
            }
        }
    }
}
