using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Kernels;

/// <summary>Turns a point back into samples: first along each row of frequencies, skipping zeros, then down the columns.</summary>
internal sealed class InverseDct
{
    private readonly Vector256<int>[] _rows = new Vector256<int>[Planes.Count * Square.MaxSide * Square.MaxSide / 8];
    private readonly int[] _rowsUsed = new int[Planes.Count];

    /// <summary>Transforms along the rows, for all three planes.</summary>
    public void Load(ReadOnlySpan<int> point, Axes axes, bool transposed, int sign)
    {
        int side = axes.Side, vectors = side / 8;
        ReadOnlySpan<Vector256<int>> waves = MemoryMarshal.Cast<int, Vector256<int>>(axes.Waves);
        ReadOnlySpan<Frequency> frequencies = axes.Frequencies(transposed)[..point.Length];
        Span<int> used = _rowsUsed;
        used.Clear();
        for (int plane = 0; plane < Planes.Count; plane++)
            _rows.AsSpan(plane * side * vectors, axes.Extent(plane) * vectors).Clear();
        for (int axis = 0; axis < point.Length; axis++)
        {
            if (point[axis] == 0)
                continue;
            Frequency frequency = frequencies[axis];
            used[frequency.Plane] = Math.Max(used[frequency.Plane], frequency.V + 1);
            Vector256<int> amount = Vector256.Create(sign * point[axis]);
            ref Vector256<int> row = ref _rows[(frequency.Plane * side + frequency.V) * vectors];
            ref Vector256<int> wave = ref Unsafe.AsRef(in waves[frequency.U * vectors]);
            for (int i = 0; i < vectors; i++)
                Unsafe.Add(ref row, i) += amount * Unsafe.Add(ref wave, i);
        }
    }

    /// <summary>Transforms one plane down the columns, adds its mean, and writes the clamped samples.</summary>
    public void Paint(int plane, Axes axes, int mean, Span<short> samples, int stride)
    {
        int side = axes.Side, vectors = side / 8, used = _rowsUsed[plane];
        Vector256<int> half = Vector256.Create(1 << (Axes.WaveBits - 1)), start = half + Vector256.Create(mean << Axes.WaveBits);
        Span<Vector256<int>> rows = _rows.AsSpan(plane * side * vectors, used * vectors);
        foreach (ref Vector256<int> row in rows)
            row = (row + half) >> Axes.WaveBits;
        ref short first = ref MemoryMarshal.GetReference(samples[..((side - 1) * stride + side)]);
        for (int x = 0; x < vectors; x++)
        {
            for (int y = 0; y < side; y += 4)
            {
                Vector256<int> a = start, b = start, c = start, d = start;
                ref int wave = ref Unsafe.AsRef(in axes.Waves[y]);
                for (int at = x; at < rows.Length; at += vectors, wave = ref Unsafe.Add(ref wave, side))
                {
                    Vector256<int> row = rows[at];
                    a += row * wave;
                    b += row * Unsafe.Add(ref wave, 1);
                    c += row * Unsafe.Add(ref wave, 2);
                    d += row * Unsafe.Add(ref wave, 3);
                }

                ref short target = ref Unsafe.Add(ref first, y * stride + 8 * x);
                Store(a, ref target);
                Store(b, ref Unsafe.Add(ref target, stride));
                Store(c, ref Unsafe.Add(ref target, 2 * stride));
                Store(d, ref Unsafe.Add(ref target, 3 * stride));
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<int> sums, ref short target)
    {
        sums >>= Axes.WaveBits;
        Vector128<short> limit = Vector128.Create((short)Planes.MaxSample);
        Vector128.Clamp(Vector128.NarrowWithSaturation(sums.GetLower(), sums.GetUpper()), -limit, limit).StoreUnsafe(ref target);
    }
}
