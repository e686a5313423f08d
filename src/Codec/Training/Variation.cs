using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>
/// Makes a few photos go further: a crop that is flipped, and now and then scaled down, recoloured or given softer chroma.
/// </summary>
internal static class Variation
{
    public static Planes Of(Picture picture, int side, bool grey, Random random)
    {
        int shortest = Math.Min(picture.Info.Width, picture.Info.Height);
        double zoom = shortest > side && random.NextDouble() < (shortest > 2 * side ? 0.35 : 0.1)
            ? 1 + random.NextDouble() * Math.Min((double)shortest / side - 1, 1.8)
            : 1;
        side = Math.Min(side, shortest);
        int span = (int)(side * zoom);
        Planes whole = ColourSpace.ToPlanes(
            picture, new(random.Next(picture.Info.Width - span + 1), random.Next(picture.Info.Height - span + 1), span, span),
            isTinted: false);
        var crop = new Planes(side, side);
        int flips = random.Next(8);
        for (int plane = 0; plane < (grey ? 1 : Planes.Count); plane++)
        {
            Copy(
                span == side ? whole[plane] : Shrink(whole, plane, side), span == side ? whole.Stride : side, flips, crop, plane);
        }

        if (random.NextDouble() < 0.15)
            TurnHue(crop, random.NextDouble() * Math.Tau);

        // Most photos that people have went through JPEG, which halves their chroma's resolution.
        if (random.NextDouble() < 0.2)
            SoftenChroma(crop);
        crop.ExtendEdges();
        return crop;
    }

    private static void Copy(ReadOnlySpan<short> samples, int stride, int flips, Planes crop, int plane)
    {
        int side = crop.Width;
        (int across, int down) = (flips & 4) == 0 ? (1, stride) : (stride, 1);
        for (int y = 0; y < side; y++)
        {
            Span<short> row = crop.Row(plane, y)[..side];
            int start = ((flips & 2) == 0 ? y : side - 1 - y) * down;
            for (int x = 0; x < side; x++)
                row[x] = samples[start + x * across];
            if ((flips & 1) != 0)
                row.Reverse();
        }
    }

    private static short[] Shrink(Planes whole, int plane, int side) =>
        ShrinkRows(ShrinkRows(whole[plane], whole.Stride, whole.Width, whole.Width, side), whole.Width, whole.Width, side, side);

    /// <summary>Resamples each row with a Catmull-Rom filter, and transposes the result.</summary>
    private static short[] ShrinkRows(ReadOnlySpan<short> samples, int stride, int width, int rows, int side)
    {
        short[] result = new short[side * rows];
        float zoom = (float)width / side;
        Span<float> taps = stackalloc float[16];
        for (int x = 0; x < side; x++)
        {
            float centre = (x + 0.5f) * zoom - 0.5f, total = 0;
            int first = Math.Max((int)(centre - 2 * zoom) + 1, 0);
            int count = Math.Min((int)(centre + 2 * zoom), width - 1) - first + 1;
            for (int i = 0; i < count; i++)
            {
                float t = Math.Abs(first + i - centre) / zoom;
                total += taps[i] = t < 1 ? (1.5f * t - 2.5f) * t * t + 1 : ((2.5f - 0.5f * t) * t - 4) * t + 2;
            }

            for (int y = 0; y < rows; y++)
            {
                ReadOnlySpan<short> run = samples.Slice(y * stride + first, count);
                float sum = 0;
                for (int i = 0; i < run.Length; i++)
                    sum += taps[i] * run[i];
                result[x * rows + y] = (short)Math.Clamp(sum / total, -YCoCg.MaxSample, YCoCg.MaxSample);
            }
        }

        return result;
    }

    private static void TurnHue(Planes crop, double angle)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        Span<short> orange = crop[1], purple = crop[2];
        for (int at = 0; at < orange.Length; at++)
        {
            (orange[at], purple[at]) =
                ((short)(cosine * orange[at] + sine * purple[at]), (short)(cosine * purple[at] - sine * orange[at]));
        }
    }

    private static void SoftenChroma(Planes crop)
    {
        crop.ExtendEdges();
        for (int plane = 1; plane < Planes.Count; plane++)
        {
            foreach (int gap in (ReadOnlySpan<int>)[1, crop.Stride])
            {
                Span<short> samples = crop[plane];
                short[] before = [.. samples];
                for (int at = gap; at < samples.Length - gap; at++)
                {
                    int previous = gap == 1 && at % crop.Stride == 0 ? at : at - gap;
                    samples[at] = (short)((before[previous] + 2 * before[at] + before[at + gap] + 2) >> 2);
                }
            }
        }
    }
}
