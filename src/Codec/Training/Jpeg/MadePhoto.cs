using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>
/// A piece of a clean photo, made to look as cameras, scanners and editors leave one: rescaled, noisy, smoothed or sharpened.
/// </summary>
internal static class MadePhoto
{
    public const int Side = 160;

    /// <summary>Three planes of <see cref="Side"/> samples a side, around zero: Y, Cb and Cr, or rarely R, G and B.</summary>
    public static float[][] Of(Picture picture, Random random)
    {
        // A camera's picture has less detail in each pixel than a published photo, so most rescaling enlarges.
        double pitch = random.NextDouble() switch
        {
            < 0.5 => 1,
            < 0.6 => 1 + random.NextDouble(),
            _ => 1 / (1 + 2.5 * Math.Pow(random.NextDouble(), 2)),
        };
        int span = Fixed.RoundUp((int)Math.Ceiling(Side * pitch), 8);
        float[][] planes = Cut(picture, span, random);
        if (pitch != 1)
            planes = [.. planes.Select(Scaling(span, pitch, random).Apply)];
        if (random.NextDouble() < 0.45)
            AddNoise(planes, random);
        Filter(planes[0], random);
        if (random.NextDouble() < 0.5)
        {
            SquareMap blur = SquareMap.Blur(Side, 0.5 + 2 * Math.Pow(random.NextDouble(), 2));
            (planes[1], planes[2]) = (blur.Apply(planes[1]), blur.Apply(planes[2]));
        }

        if (random.NextDouble() < 0.02)
            planes = [Colour(planes, 0, 1.402f), Colour(planes, -0.344f, -0.714f), Colour(planes, 1.772f, 0)];
        return planes;
    }

    private static float[][] Cut(Picture picture, int span, Random random)
    {
        PictureInfo info = picture.Info;
        int left = random.Next(Math.Max(1, info.Width - span)), top = random.Next(Math.Max(1, info.Height - span));
        int flips = random.Next(8), bytes = info.BitDepth / 8, colours = info.Channels < 3 ? 0 : bytes;
        float gain = random.NextDouble() < 0.3 ? 0.4f + 1.2f * random.NextSingle() : 1;
        float[][] planes = [new float[span * span], new float[span * span], new float[span * span]];
        for (int y = 0; y < span; y++)
        {
            ReadOnlySpan<byte> row = picture.Row(Math.Min(top + y, info.Height - 1));
            for (int x = 0; x < span; x++)
            {
                // The last byte of a sample is its highest.
                int from = Math.Min(left + x, info.Width - 1) * info.Channels * bytes + bytes - 1;
                float red = float.MinNative(255, gain * row[from]), green = float.MinNative(255, gain * row[from + colours]);
                float blue = float.MinNative(255, gain * row[from + 2 * colours]);
                float luma = 0.299f * red + 0.587f * green + 0.114f * blue;
                int across = (flips & 1) == 0 ? x : span - 1 - x, down = (flips & 2) == 0 ? y : span - 1 - y;
                int to = (flips & 4) == 0 ? down * span + across : across * span + down;
                (planes[0][to], planes[1][to], planes[2][to]) = (luma - 128, (blue - luma) / 1.772f, (red - luma) / 1.402f);
            }
        }

        return planes;
    }

    private static SquareMap Scaling(int span, double pitch, Random random)
    {
        double width = Math.Max(1, pitch);
        int lobes = random.Next(1, 4);
        static double Sinc(double at) => at == 0 ? 1 : Math.Sin(Math.PI * at) / (Math.PI * at);
        return SquareMap.Filter(span, Side, pitch, lobes * width, distance =>
            lobes == 1 ? 1 - Math.Abs(distance / width) : Sinc(distance / width) * Sinc(distance / width / lobes));
    }

    private static void AddNoise(float[][] planes, Random random)
    {
        double deviation = 0.4 * Math.Pow(12, random.NextDouble());
        SquareMap? grain = random.NextDouble() < 0.7 ? SquareMap.Blur(Side, 0.35 + 0.6 * random.NextDouble()) : null;
        foreach (float[] plane in planes)
        {
            float[] noise = new float[plane.Length];
            for (int i = 0; i < noise.Length; i++)
            {
                // Three even numbers of ten bits add up to a fair bell, here with a deviation of 1.
                int bits = random.Next();
                noise[i] = ((bits & 1023) + (bits >> 10 & 1023) + (bits >> 20 & 1023) - 1534.5f) / 512;
            }

            double share = (plane == planes[0] ? 1 : 0.7 * random.NextDouble()) * (grain is null ? 1 : 1.8);
            FloatVector.AddScaled(plane, grain?.Apply(noise) ?? noise, (float)(deviation * share));
        }
    }

    /// <summary>Now and then moves a plane towards its blur, or away from it.</summary>
    private static void Filter(float[] plane, Random random)
    {
        foreach (double amount in (ReadOnlySpan<double>)[1, -0.3 - 1.2 * random.NextDouble()])
        {
            if (random.NextDouble() >= 0.25)
                continue;
            float[] blurred = SquareMap.Blur(Side, (amount > 0 ? 0.4 : 0.6) + 0.8 * random.NextDouble()).Apply(plane);
            FloatVector.Scale(plane, (float)(1 - amount));
            FloatVector.AddScaled(plane, blurred, (float)amount);
        }
    }

    private static float[] Colour(float[][] planes, float blue, float red) =>
        [.. planes[0].Select((luma, at) => luma + blue * planes[1][at] + red * planes[2][at])];
}
