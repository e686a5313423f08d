using System.Drawing;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>The ways to code a cell.</summary>
internal enum CellWay : byte
{
    /// <summary>Every pixel has a colour of the palette.</summary>
    Ink,

    /// <summary>Every pixel is clear.</summary>
    Blocks,

    /// <summary>Marks in ink on a clear ground, as for text on a gradient.</summary>
    Both,
}

/// <summary>
/// Guesses the bits of an 8×8 cell in each way. Ink pays for each pixel that is new, and blocks for each wave that is strong. The
/// constants were tuned on rendered pages, for size at equal SSIMULACRA 2.
/// </summary>
internal sealed class CellCosts(InkSource source, float step)
{
    public const int Side = 8, Ways = 3, NoGround = -1;

    private const int Area = Side * Side;

    // A pixel of less contrast is part of a shading, which ink must follow closely. Text has few below the second.
    private const int SoftContrast = 10, SharpContrast = 40;

    // A new pixel of a shading costs this. One of an edge costs a bit, and more as the step falls below the second.
    private const float SoftBits = 3, CoarseStep = 40;

    // The share of its bits that a pixel costs however often it recurs.
    private const float SoftFloor = 0.45f, HardFloor = 0.05f;

    // A cell with next to no flat pixel is likely a photo's, and needs colours that nothing else uses.
    private const int CrowdedPixels = 60;
    private const float CrowdedFactor = 1.55f;

    // A cell's share of a block without levels, and the bits for each of its WaveOctaves.
    private const float EmptyBlockBits = 0.45f, BitsPerOctave = 0.45f;

    // Marks on a shaded ground recur more than their exact colours show.
    private const float MarkShare = 0.7f, MarkedCellBits = 5, GroundShare = 0.1f;

    // Without a ground, a cell that goes both ways is all clear. This makes it do so only where it lies among marks.
    private const float NoGroundBits = 20;

    private readonly float _hardBits = MathF.Log2(2 + CoarseStep / step);

    /// <returns>The colour of the ground, for <see cref="CellWay.Both"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Price(Rectangle cell, Span<float> bits)
    {
        (float soft, float hard, int blunt, int busy) = (0, 0, 0, 0);
        for (int y = cell.Top; y < cell.Bottom; y++)
        {
            ReadOnlySpan<byte> contrasts = source.Contrasts.AsSpan(y * source.Width + cell.X, cell.Width);
            for (int i = contrasts.ContainsAnyExcept((byte)0) ? 0 : Side; i < contrasts.Length; i++)
            {
                busy += contrasts[i] == 0 ? 0 : 1;
                if (contrasts[i] == 0 || IsStraight(cell.X + i, y))
                    continue;
                float share = 1f / source.Repeats[y * source.Width + cell.X + i];
                if (contrasts[i] < SoftContrast)
                    soft += SoftBits * (share + SoftFloor);
                else
                    (hard, blunt) = (hard + _hardBits * (share + HardFloor), blunt + (contrasts[i] < SharpContrast ? 1 : 0));
            }
        }

        int ground = hard > 0 ? Ground(cell) : NoGround;
        float blocks = EmptyBlockBits + (busy == 0 ? 0 : BitsPerOctave * WaveOctaves(cell));
        bits[(int)CellWay.Ink] = soft + hard * (busy < CrowdedPixels ? 1 : CrowdedFactor);
        bits[(int)CellWay.Blocks] = blocks;
        bits[(int)CellWay.Both] = ground != NoGround
            ? MarkedCellBits + MarkShare * hard + GroundShare * soft + blunt
            : blocks + (hard > 0 ? NoGroundBits : 0);
        return ground;
    }

    /// <summary>Σ log₂(1 + 4y²) over the waves y of a plane but its mean. Walsh's waves stand in for the cosines.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static float Octaves(Span<float> plane, float scale)
    {
        for (int span = 1; span < Area; span *= 2)
        {
            for (int start = 0; start < Area; start += 2 * span)
            {
                for (int i = start; i < start + span; i++)
                    (plane[i], plane[i + span]) = (plane[i] + plane[i + span], plane[i] - plane[i + span]);
            }
        }

        // 63 factors of under 2^16 fit a double.
        double product = 1;
        foreach (float wave in plane[1..])
            product *= float.MinNative(1 + 4 * scale * scale * wave * wave, ushort.MaxValue);
        return (float)Math.Log2(product);
    }

    /// <summary>Whether a pixel only carries on a level or an upright edge, which costs ink nothing.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsStraight(int x, int y)
    {
        (int[] colours, int pixel) = (source.Colours, y * source.Width + x);
        (int left, int above) = (x > 0 ? pixel - 1 : pixel, y > 0 ? pixel - source.Width : pixel);
        int corner = colours[left + above - pixel];
        return (colours[pixel] == colours[left] && colours[above] == corner)
            || (colours[pixel] == colours[above] && colours[left] == corner);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private float WaveOctaves(Rectangle cell)
    {
        // Each plane's unit vector, and chroma's coarser step.
        const float Luma = 1 / 1.73f, Orange = 0.7f / 1.41f, Purple = 0.7f / 2.45f;
        Span<float> luma = stackalloc float[Area], orange = stackalloc float[Area], purple = stackalloc float[Area];
        for (int i = 0; i < Area; i++)
        {
            (int x, int y) = (Math.Min(cell.X + i % Side, cell.Right - 1), Math.Min(cell.Y + i / Side, cell.Bottom - 1));
            (int red, int green, int blue) = InkSource.Unpack(source.Colours[y * source.Width + x]);
            (luma[i], orange[i], purple[i]) = (red + green + blue, red - blue, red - 2 * green + blue);
        }

        float scale = 1 / (Side * step);
        return Octaves(luma, Luma * scale) + Octaves(orange, Orange * scale) + Octaves(purple, Purple * scale);
    }

    /// <summary>The colour that most pixels around a cell are near, unless it is so even that ink can have it too.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Ground(Rectangle cell)
    {
        const int Reach = 12, Spacing = 3, Across = (Side + 2 * Reach) / Spacing + 1, Bins = 64, Near = 6;
        const float MostPixels = 0.55f, EvenShare = 0.8f;
        static int Bin(int colour) => 1 + InkSource.Unpack(colour).Green / 4;
        Span<int> samples = stackalloc int[Across * Across], bins = stackalloc int[Bins + 2];
        var around = Rectangle.Intersect(Rectangle.Inflate(cell, Reach, Reach), new(0, 0, source.Width, source.Height));
        int count = 0;
        for (int y = around.Top; y < around.Bottom; y += Spacing)
        {
            for (int x = around.Left; x < around.Right; x += Spacing)
                bins[Bin(samples[count++] = source.Colours[y * source.Width + x])]++;
        }

        (int best, int most, int ground, int near) = (0, 0, NoGround, 0);
        for (int bin = 1; bin <= Bins; bin++)
        {
            int votes = bins[bin] == 0 ? 0 : bins[bin - 1] + 2 * bins[bin] + bins[bin + 1];
            (best, most) = votes > most ? (bin, votes) : (best, most);
        }

        // Of that bin's samples, one near the middle.
        for (int i = 0; i <= count / 2 || ground == NoGround; i++)
            ground = Bin(samples[i]) == best ? samples[i] : ground;
        foreach (int sample in samples[..count])
            near += InkSource.Gap(sample, ground) <= Near ? 1 : 0;
        return near >= MostPixels * count && samples[..count].Count(ground) < EvenShare * near ? ground : NoGround;
    }
}
