using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.ImageSharp.Kernels;

/// <summary>JPEG's 8×8 inverse DCT, as two matrix products. Both twins add in the same order, and so agree exactly.</summary>
internal static class InverseDct
{
    private const int Side = 8;

    /// <summary>The level shift, and a half so that truncation rounds.</summary>
    private const float Offset = 128.5f;

    /// <summary>Row u is the cosine of frequency u.</summary>
    private static readonly float[] Basis =
    [
        .. from u in Enumerable.Range(0, Side)
           from x in Enumerable.Range(0, Side)
           select (float)(Math.Sqrt((u == 0 ? 1.0 : 2.0) / Side) * Math.Cos((2 * x + 1) * u * Math.PI / (2 * Side))),
    ];

    public static void Run(ReadOnlySpan<short> levels, ReadOnlySpan<float> steps, Span<byte> samples, int stride)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            RunPlain(levels, steps, samples, stride);
            return;
        }
        ReadOnlySpan<Vector256<float>> basis = MemoryMarshal.Cast<float, Vector256<float>>(Basis);
        Span<Vector256<float>> rows = stackalloc Vector256<float>[Side];
        rows.Fill(Vector256.Create(Offset));
        for (int v = 0; v < Side; v++)
        {
            // Most rows of most blocks are zero.
            if (Vector128.Create(levels[(v * Side)..]) == Vector128<short>.Zero)
                continue;
            Vector256<float> across = default;
            for (int u = 0; u < Side; u++)
                across += basis[u] * (levels[v * Side + u] * steps[v * Side + u]);
            for (int y = 0; y < Side; y++)
                rows[y] += across * Basis[v * Side + y];
        }
        for (int y = 0; y < Side; y++)
        {
            Vector256<float> clamped =
                Vector256.ClampNative(rows[y], Vector256<float>.Zero, Vector256.Create((float)byte.MaxValue));
            Vector256<int> whole = Vector256.ConvertToInt32Native(clamped);
            Vector128<short> narrow = Vector128.Narrow(whole.GetLower(), whole.GetUpper());
            MemoryMarshal.Write(samples[(y * stride)..], Vector128.Narrow(narrow, narrow).AsInt64().ToScalar());
        }
    }

    public static void RunPlain(ReadOnlySpan<short> levels, ReadOnlySpan<float> steps, Span<byte> samples, int stride)
    {
        Span<float> across = stackalloc float[Side];
        for (int x = 0; x < Side; x++)
        {
            across.Clear();
            for (int i = 0; i < Side * Side; i++)
                across[i / Side] += Basis[i % Side * Side + x] * (levels[i] * steps[i]);
            for (int y = 0; y < Side; y++)
            {
                float sum = Offset;
                for (int v = 0; v < Side; v++)
                    sum += across[v] * Basis[v * Side + y];
                samples[y * stride + x] = (byte)Math.Clamp(sum, 0, byte.MaxValue);
            }
        }
    }
}
