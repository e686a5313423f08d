using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>Sorts blocks of 4×4 samples by how much the 8×8 around them curve across, down, and along each diagonal.</summary>
internal static class TextureKernel
{
    public const int Side = 4, Directions = 4;

    /// <summary>Blocks are taken in runs of this many, whatever lies beyond the last.</summary>
    public const int Run = 16;

    /// <summary>The texture of a block that is too smooth to filter.</summary>
    public const int Idle = -1;

    public const int Levels = 7, Leanings = 5;

    /// <summary>Sums the curvatures in a row of groups of 4×4 samples. A column's sum stops at 32,767.</summary>
    /// <param name="first">Where the first group starts.</param>
    /// <param name="sums">Receives a line for each direction, each a quarter of its length.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Measure(ReadOnlySpan<short> samples, int first, int pitch, int groups, Span<int> sums)
    {
        int line = sums.Length / Directions;
        groups = Fixed.RoundUp(groups, Vector<int>.Count);
        if (first <= pitch || first + Side * (pitch + groups) >= samples.Length || groups > line)
            throw new ArgumentException("The groups leave the samples.");
        for (int group = 0; group < groups; group += Vector<int>.Count)
        {
            ref short left = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), first + Side * group);
            for (int direction = 0; direction < Directions; direction++)
            {
                nint gap = Gap(direction, pitch);
                Vector.Narrow(Groups(ref left, pitch, gap), Groups(ref Unsafe.Add(ref left, Vector<short>.Count), pitch, gap))
                    .StoreUnsafe(ref sums[direction * line + group]);
            }
        }
    }

    /// <summary>Gives each block its texture, from the two groups above its middle and the two below.</summary>
    /// <param name="steps">Each block's step.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Classify(ReadOnlySpan<int> above, ReadOnlySpan<int> below, ReadOnlySpan<int> steps, Span<int> textures)
    {
        int line = above.Length / Directions;
        for (int block = 0; block < textures.Length; block += Vector<int>.Count)
        {
            Vector<int> step = new(steps[block..]), floor = step >> 3;
            Vector<int> across = Around(above, below, block), down = Around(above, below, line + block);
            Vector<int> level = (Log2(across + down + Vector<int>.One) - Log2(step)) >> 8;
            Vector<int> diagonals =
                Leaning(Around(above, below, 2 * line + block) + floor, Around(above, below, 3 * line + block) + floor);
            Vector<int> texture =
                (Vector.Min(level, new(Levels - 1)) * Leanings + Leaning(across + floor, down + floor)) * Leanings + diagonals;
            (texture | (level >> 31)).CopyTo(textures[block..]);
        }
    }

    /// <summary>The texture of the block that starts at a place.</summary>
    public static int ClassifyPlain(ReadOnlySpan<short> samples, int at, int pitch, int step)
    {
        Span<int> sums = stackalloc int[Directions];
        for (int i = 0; i < Directions * 2 * 2 * Side; i++)
        {
            int gap = Gap(i % Directions, pitch), top = at + (i / Directions % 2 * Side - 2) * pitch + i / Directions / 2 - 2;
            int sum = 0;
            for (int place = top; place < top + Side * pitch; place += pitch)
                sum += Math.Abs(2 * samples[place] - samples[place - gap] - samples[place + gap]);
            sums[i % Directions] += Math.Min(sum, short.MaxValue);
        }

        int level = (Fixed.Log2(sums[0] + sums[1] + 1) - Fixed.Log2(step)) >> 8;
        int Lean(int a, int b) =>
            Math.Clamp((Fixed.Log2(a + (step >> 3)) - Fixed.Log2(b + (step >> 3)) + 640) >> 8, 0, Leanings - 1);
        (int straight, int diagonal) = (Lean(sums[0], sums[1]), Lean(sums[2], sums[3]));
        return level < 0 ? Idle : (Math.Min(level, Levels - 1) * Leanings + straight) * Leanings + diagonal;
    }

    private static int Gap(int direction, int pitch) => direction switch { 0 => 1, 1 => pitch, 2 => pitch + 1, _ => pitch - 1 };

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<long> Groups(ref short top, nint pitch, nint gap)
    {
        ref short third = ref Unsafe.Add(ref top, 2 * pitch);
        Vector<short> columns = Simd.AddSaturate(
            Simd.AddSaturate(Curvature(ref top, gap), Curvature(ref Unsafe.Add(ref top, pitch), gap)),
            Simd.AddSaturate(Curvature(ref third, gap), Curvature(ref Unsafe.Add(ref third, pitch), gap)));
        Vector<int> pairs = Vector.AsVectorInt32(columns);
        Vector<long> fours = Vector.AsVectorInt64((pairs & new Vector<int>(0xFFFF)) + (pairs >>> 16));
        return fours + (fours >>> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Curvature(ref short middle, nint gap) => Vector.Abs(
        (Vector.LoadUnsafe(ref middle) << 1) - Vector.LoadUnsafe(ref middle, (nuint)gap)
        - Vector.LoadUnsafe(ref middle, (nuint)(-gap)));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Around(ReadOnlySpan<int> above, ReadOnlySpan<int> below, int at) =>
        new Vector<int>(above[at..]) + new Vector<int>(above[(at + 1)..])
        + new Vector<int>(below[at..]) + new Vector<int>(below[(at + 1)..]);

    /// <summary>The ratio of two sums in whole octaves, from -2 to 2, plus 2.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Leaning(Vector<int> a, Vector<int> b) =>
        Vector.Min(Vector.Max((Log2(a) - Log2(b) + new Vector<int>(640)) >> 8, Vector<int>.Zero), new(Leanings - 1));

    // A float holds these numbers exactly, and its bits are then Fixed.Log2 of them, plus a constant.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Log2(Vector<int> values) => Vector.AsVectorInt32(Simd.ToSingle(values)) >> 15;
}
