using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Kernels;

/// <summary>The common case of <see cref="ColourSpace.ToPixels"/>: 8-bit RGB.</summary>
internal static class RgbKernel
{
    /// <returns>How many pixels were written. The last few are left to the caller.</returns>
    public static int ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, Span<byte> pixels)
    {
        const int Offset = (2 * ColourSpace.Middle + 1) << (ColourSpace.ProductBits - 1);
        if (BrowserKernels.IsSupported)
            return BrowserKernels.ToPixels(luma, orange, purple, pixels, Offset);
        Vector128<byte> packing = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        Vector256<int> offset = Vector256.Create(Offset);
        int x = 0;

        // Each store spills four bytes into the next two pixels.
        for (; x + 10 <= luma.Length; x += 8)
        {
            Vector256<int> grey = Load(luma[x..]) * ColourSpace.Luma + offset;
            Vector256<int> warm = Load(orange[x..]) * ColourSpace.Orange, tint = Load(purple[x..]);
            Vector256<int> outer = grey + tint * ColourSpace.Purple;
            Vector256<int> rgb =
                ToByte(outer + warm) | (ToByte(grey - tint * ColourSpace.Green) << 8) | (ToByte(outer - warm) << 16);
            Vector128.Shuffle(rgb.GetLower().AsByte(), packing).CopyTo(pixels[(3 * x)..]);
            Vector128.Shuffle(rgb.GetUpper().AsByte(), packing).CopyTo(pixels[(3 * x + 12)..]);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Load(ReadOnlySpan<short> samples) =>
        Vector256.WidenLower(Vector128.Create(samples).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ToByte(Vector256<int> product) =>
        Vector256.Clamp(product >> ColourSpace.ProductBits, Vector256<int>.Zero, Vector256.Create((int)byte.MaxValue));
}
