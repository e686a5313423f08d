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
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static int ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, bool isTinted, Span<byte> pixels)
    {
        const int Offset = (2 * YCoCg.Middle + 1) << (YCoCg.ProductBits - 1);
        int x = 0;
        for (; x + 8 <= luma.Length; x += 8)
        {
            Vector128<short> lumas = Vector128.Create(luma[x..]), oranges = Vector128.Create(orange[x..]);
            Vector128<short> purples = Vector128.Create(purple[x..]);
            if (isTinted)
                lumas -= Tint(oranges, purples);

            // The first four pixels, and the second.
            Vector128<int> grey0 = Vector128.WidenLower(lumas) * YCoCg.Luma + Vector128.Create(Offset);
            Vector128<int> grey1 = Vector128.WidenUpper(lumas) * YCoCg.Luma + Vector128.Create(Offset);
            Vector128<int> warm0 = Vector128.WidenLower(oranges) * YCoCg.Orange, tint0 = Vector128.WidenLower(purples);
            Vector128<int> warm1 = Vector128.WidenUpper(oranges) * YCoCg.Orange, tint1 = Vector128.WidenUpper(purples);
            Vector128<int> outer0 = grey0 + tint0 * YCoCg.Purple, outer1 = grey1 + tint1 * YCoCg.Purple;
            Interleave(
                ToBytes(outer0 + warm0, outer1 + warm1), ToBytes(grey0 - tint0 * YCoCg.Green, grey1 - tint1 * YCoCg.Green),
                ToBytes(outer0 - warm0, outer1 - warm1), pixels.Slice(3 * x, 3 * 8));
        }

        return x;
    }

    /// <summary>Adds <see cref="YCoCg.Tint"/> to luma. The lengths are multiples of 8.</summary>
    public static void AddTint(Span<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple)
    {
        for (int x = 0; x < luma.Length; x += 8)
        {
            Vector128<short> tint = Tint(Vector128.Create(orange[x..]), Vector128.Create(purple[x..]));
            (Vector128.Create<short>(luma[x..]) + tint).CopyTo(luma[x..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Tint(Vector128<short> orange, Vector128<short> purple)
    {
        Vector128<short> lean = orange - purple - purple - purple;
        return Simd.ShiftRight(lean, 3) + Simd.ShiftRight(lean, 4);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Store(Vector256<int> products, Span<short> samples)
    {
        const int Shift = YCoCg.FactorBits - YCoCg.FractionBits;
        Vector256<int> rounded = (products + Vector256.Create(1 << (Shift - 1))) >> Shift;
        Vector128.Narrow(rounded.GetLower(), rounded.GetUpper()).CopyTo(samples);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> ToBytes(Vector128<int> lower, Vector128<int> upper) => Vector128.Clamp(
        Simd.NarrowWithSaturation(Simd.ShiftRight(lower, YCoCg.ProductBits), Simd.ShiftRight(upper, YCoCg.ProductBits)),
        Vector128<short>.Zero, Vector128.Create((short)byte.MaxValue));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Interleave(Vector128<short> red, Vector128<short> green, Vector128<short> blue, Span<byte> pixels)
    {
        // A shuffle gives zero at this index.
        const byte O = 0x80;
        Vector128<byte> pairs = (red | Simd.ShiftLeft(green, 8)).AsByte(), blues = blue.AsByte();

        // The two stores share their middle eight bytes.
        (Vector128.Shuffle(pairs, Vector128.Create(0, 1, O, 2, 3, O, 4, 5, O, 6, 7, O, 8, 9, O, 10))
            | Vector128.Shuffle(blues, Vector128.Create(O, O, 0, O, O, 2, O, O, 4, O, O, 6, O, O, 8, O))).CopyTo(pixels);
        (Vector128.Shuffle(pairs, Vector128.Create(O, 6, 7, O, 8, 9, O, 10, 11, O, 12, 13, O, 14, 15, O))
            | Vector128.Shuffle(blues, Vector128.Create(4, O, O, 6, O, O, 8, O, O, 10, O, O, 12, O, O, 14))).CopyTo(pixels[8..]);
    }
}
