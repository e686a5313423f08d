using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Eight samples along one side of a block.</summary>
/// <param name="At">The first of them, just inside the block.</param>
/// <param name="Outward">The way from a sample out of the block: 1 or a row, or minus either.</param>
/// <param name="Step">The block's step.</param>
internal readonly record struct Seam(int At, int Outward, int Step)
{
    public const int Length = 8;

    public int Along => Math.Abs(Outward) == 1 ? SmoothingKernel.Pitch : 1;
}

/// <summary>Spreads the jump at a block's side into the block, along a ramp. A large jump is an edge, and stays.</summary>
internal static class SeamKernel
{
    /// <summary>How much the samples jump beyond their slopes, as the ramps for small and for large jumps see it.</summary>
    public static (int Small, int Large) Jumps(ReadOnlySpan<short> samples, int at, int outward, int step)
    {
        int inner = samples[at + outward] - samples[at], outer = samples[at + 2 * outward] - samples[at - outward];
        int jump = inner + (inner >> 1) - (outer >> 1);
        return (Tent(jump, step >> 5), Tent(jump, (step >> 3) + (step >> 5)));
    }

    /// <summary>Adds a seam's ramps to the corrections.</summary>
    /// <param name="small">Weights in 32768ths, 8 or 16 of them, in the order of the samples that they correct.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Add(
        ReadOnlySpan<short> samples, Seam seam, ReadOnlySpan<short> small, ReadOnlySpan<short> large, Span<short> corrections)
    {
        nint outward = seam.Outward, gap = Math.Abs(outward);
        int first = First(seam, small.Length);
        int end = Math.Max(first + small.Length * (int)gap, seam.At + 3 * (int)gap) + Seam.Length * seam.Along;
        if (Math.Min(first, seam.At - 2 * gap) < 0 || end > Math.Min(samples.Length, corrections.Length)
            || large.Length != small.Length || small.Length % 8 != 0)
        {
            throw new ArgumentException("The seam leaves the samples.");
        }

        ref short at = ref Unsafe.Add(ref MemoryMarshal.GetReference(samples), seam.At), sums = ref corrections[first];
        Vector128<short> inner = Line(ref at, outward, gap) - Line(ref at, 0, gap);
        Vector128<short> outer = Line(ref at, 2 * outward, gap) - Line(ref at, -outward, gap);
        Vector128<short> jump = inner + Simd.ShiftRight(inner, 1) - Simd.ShiftRight(outer, 1);
        Vector128<short> lesser = Tent(jump, seam.Step >> 5), greater = Tent(jump, (seam.Step >> 3) + (seam.Step >> 5));
        if ((lesser | greater) == Vector128<short>.Zero)
            return;
        if (gap != 1)
        {
            for (int i = 0; i < small.Length; i++)
                Add(ref Unsafe.Add(ref sums, i * gap), lesser, Vector128.Create(small[i]), greater, Vector128.Create(large[i]));
            return;
        }

        ReadOnlySpan<Vector128<short>> jumps = [lesser, greater];
        ReadOnlySpan<short> each = MemoryMarshal.Cast<Vector128<short>, short>(jumps);
        for (int i = 0; i < small.Length; i += 8)
        {
            Vector128<short> ofSmall = Vector128.Create(small[i..]), ofLarge = Vector128.Create(large[i..]);
            for (int row = 0; row < Seam.Length; row++)
            {
                Add(ref Unsafe.Add(ref sums, row * SmoothingKernel.Pitch + i),
                    Vector128.Create(each[row]), ofSmall, Vector128.Create(each[Seam.Length + row]), ofLarge);
            }
        }
    }

    public static void AddPlain(
        ReadOnlySpan<short> samples, Seam seam, ReadOnlySpan<short> small, ReadOnlySpan<short> large, Span<short> corrections)
    {
        for (int position = 0; position < Seam.Length; position++)
        {
            (int lesser, int greater) = Jumps(samples, seam.At + position * seam.Along, seam.Outward, seam.Step);
            for (int i = 0; i < small.Length; i++)
            {
                ref short sum = ref corrections[First(seam, small.Length) + position * seam.Along + i * Math.Abs(seam.Outward)];
                sum = ShortLanes.AddScaled(ShortLanes.AddScaled(sum, lesser, small[i]), greater, large[i]);
            }
        }
    }

    /// <summary>The sample that a ramp's first weight corrects.</summary>
    public static int First(Seam seam, int length) => seam.At - Math.Max(seam.Outward, 0) * (length - 1);

    /// <summary>Rises with a value up to a peak, and falls back to zero at four times that.</summary>
    private static int Tent(int value, int peak) =>
        Math.Sign(value) * (Math.Min(Math.Abs(value), peak) - (Math.Min(Math.Abs(value), 4 * peak) >> 2));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Tent(Vector128<short> values, int peak)
    {
        Vector128<short> sizes = Vector128.Abs(values), peaks = Vector128.Create((short)peak);
        Vector128<short> fall = Simd.ShiftRight(Vector128.Min(sizes, Simd.ShiftLeft(peaks, 2)), 2);
        Vector128<short> signs = Simd.ShiftRight(values, 15);
        return ((Vector128.Min(sizes, peaks) - fall) ^ signs) - signs;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Line(ref short at, nint offset, nint gap)
    {
        const int Row = SmoothingKernel.Pitch;
        ref short top = ref Unsafe.Add(ref at, offset);
        return gap != 1 ? Vector128.LoadUnsafe(ref top) : Vector128.Create(
            top, Unsafe.Add(ref top, Row), Unsafe.Add(ref top, 2 * Row), Unsafe.Add(ref top, 3 * Row),
            Unsafe.Add(ref top, 4 * Row), Unsafe.Add(ref top, 5 * Row), Unsafe.Add(ref top, 6 * Row),
            Unsafe.Add(ref top, 7 * Row));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ref short sums, Vector128<short> a, Vector128<short> ofA, Vector128<short> b, Vector128<short> ofB) =>
        Simd.AddSaturate(Simd.AddSaturate(Vector128.LoadUnsafe(ref sums), ShortLanes.Scale(a, ofA)), ShortLanes.Scale(b, ofB))
            .StoreUnsafe(ref sums);
}
