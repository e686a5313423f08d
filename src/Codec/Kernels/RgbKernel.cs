using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>Between 8-bit RGB, the common case, and <see cref="YCoCg"/>.</summary>
internal static class RgbKernel
{
    /// <returns>How many pixels were read. The last few are left to the caller.</returns>
    public static int ToPlanes(ReadOnlySpan<byte> pixels, Span<short> luma, Span<short> orange, Span<short> purple)
    {
        Vector128<byte> spreading = Vector128.Create((byte)0, 1, 2, 0, 3, 4, 5, 0, 6, 7, 8, 0, 9, 10, 11, 0);
        Vector256<int> mask = Vector256.Create((int)byte.MaxValue), middle = Vector256.Create(3 * YCoCg.Middle);
        int x = 0;

        // Each load takes in four bytes of the next two pixels.
        for (; x + 10 <= luma.Length; x += 8)
        {
            Vector256<int> rgb = Vector256.Create(
                Vector128.Shuffle(Vector128.Create(pixels[(3 * x)..]), spreading),
                Vector128.Shuffle(Vector128.Create(pixels[(3 * x + 12)..]), spreading)).AsInt32();
            Vector256<int> red = rgb & mask, green = (rgb >> 8) & mask, blue = (rgb >> 16) & mask;
            Store((red + green + blue - middle) * YCoCg.Luma, luma[x..]);
            Store((red - blue) * YCoCg.Orange, orange[x..]);
            Store((red - green - green + blue) * YCoCg.Purple, purple[x..]);
        }

        return x;
    }

    /// <returns>How many pixels were written. The last few are left to the caller.</returns>
    public static int ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, Span<byte> pixels)
    {
        const int Offset = (2 * YCoCg.Middle + 1) << (YCoCg.ProductBits - 1);
        Vector128<byte> packing = Vector128.Create((byte)0, 1, 2, 4, 5, 6, 8, 9, 10, 12, 13, 14, 0, 0, 0, 0);
        Vector256<int> offset = Vector256.Create(Offset);
        int x = 0;

        // Each store spills four bytes into the next two pixels.
        for (; x + 10 <= luma.Length; x += 8)
        {
            Vector256<int> grey = Load(luma[x..]) * YCoCg.Luma + offset;
            Vector256<int> warm = Load(orange[x..]) * YCoCg.Orange, tint = Load(purple[x..]);
            Vector256<int> outer = grey + tint * YCoCg.Purple;
            Vector256<int> rgb =
                ToByte(outer + warm) | (ToByte(grey - tint * YCoCg.Green) << 8) | (ToByte(outer - warm) << 16);
            Vector128.Shuffle(rgb.GetLower().AsByte(), packing).CopyTo(pixels[(3 * x)..]);
            Vector128.Shuffle(rgb.GetUpper().AsByte(), packing).CopyTo(pixels[(3 * x + 12)..]);
        }

        return x;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Load(ReadOnlySpan<short> samples) =>
        Vector256.WidenLower(Vector128.Create(samples).ToVector256Unsafe());

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<int> products, Span<short> samples)
    {
        const int Shift = YCoCg.FactorBits - YCoCg.FractionBits;
        Vector256<int> rounded = (products + Vector256.Create(1 << (Shift - 1))) >> Shift;
        Vector128.Narrow(rounded.GetLower(), rounded.GetUpper()).CopyTo(samples);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> ToByte(Vector256<int> product) =>
        Vector256.Clamp(product >> YCoCg.ProductBits, Vector256<int>.Zero, Vector256.Create((int)byte.MaxValue));
}
