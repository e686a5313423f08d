using System.Numerics;
using System.Runtime.InteropServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy;

/// <summary>Between a picture's samples and orthonormal YCoCg. Alpha is left alone.</summary>
internal static class ColourSpace
{
    // 1/√3, 1/√2, 1/√6 and 2/√6.
    public const int Luma = 9459, Orange = 11585, Purple = 6689, Green = 13377;
    public const int FactorBits = 14;

    /// <summary>The fraction bits of a product of a plane's sample with a factor.</summary>
    public const int ProductBits = FactorBits + Planes.FractionBits;

    /// <summary>The 8-bit value that the planes' zero stands for.</summary>
    public const int Middle = 128;

    /// <summary>Its rounding is part of the format, since restoration reads lossless tiles through it.</summary>
    public static Planes ToPlanes(Picture picture, int left, int top, int width, int height)
    {
        var planes = new Planes(width, height);
        for (int y = 0; y < height; y++)
        {
            int first = left * picture.Info.Channels;
            if (picture.Info.BitDepth == 8)
                Forward<byte>(picture.Row(top + y)[first..], picture.Info, planes, y);
            else
                Forward<ushort>(picture.WideRow(top + y)[first..], picture.Info, planes, y);
        }

        planes.ExtendEdges();
        return planes;
    }

    /// <summary>Writes one pixel for each of <paramref name="luma"/>. A grey picture's chroma must be zero.</summary>
    public static void ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, PictureInfo info, Span<byte> pixels)
    {
        int x = info is { BitDepth: 8, Channels: 3 } ? RgbKernel.ToPixels(luma, orange, purple, pixels) : 0;
        for (; x < luma.Length; x++)
        {
            int grey = luma[x] * Luma + (Middle << ProductBits), at = x * info.Channels;
            Put(grey + orange[x] * Orange + purple[x] * Purple, info, pixels, at);
            if (info.Channels < 3)
                continue;
            Put(grey - purple[x] * Green, info, pixels, at + 1);
            Put(grey - orange[x] * Orange + purple[x] * Purple, info, pixels, at + 2);
        }
    }

    private static void Put(int product, PictureInfo info, Span<byte> pixels, int at)
    {
        if (info.BitDepth == 8)
        {
            pixels[at] = (byte)Math.Clamp(Fixed.RoundShift(product, ProductBits), 0, byte.MaxValue);
        }
        else
        {
            MemoryMarshal.Cast<byte, ushort>(pixels)[at] =
                (ushort)Math.Clamp(Fixed.RoundShift(product * 257L, ProductBits), 0, ushort.MaxValue);
        }
    }

    private static void Forward<T>(ReadOnlySpan<T> samples, PictureInfo info, Planes planes, int y)
        where T : struct, IBinaryInteger<T>
    {
        // 2^16 times what takes a sample to the planes' units.
        long unit = ((255L << (16 + Planes.FractionBits)) + info.MaxSample / 2) / info.MaxSample;
        long middle = 3L * Middle << (16 + Planes.FractionBits);
        int next = info.Channels < 3 ? 0 : 1, channels = info.Channels;
        Span<short> luma = planes.Row(0, y)[..planes.Width], orange = planes.Row(1, y), purple = planes.Row(2, y);
        int x = info is { BitDepth: 8, Channels: 3 }
            ? RgbKernel.ToPlanes(MemoryMarshal.AsBytes(samples), luma, orange, purple)
            : 0;
        for (int at = x * channels; x < luma.Length; x++, at += channels)
        {
            int r = int.CreateTruncating(samples[at]), g = int.CreateTruncating(samples[at + next]);
            int b = int.CreateTruncating(samples[at + 2 * next]);
            luma[x] = (short)Fixed.RoundShift(((r + g + b) * unit - middle) * Luma, 16 + FactorBits);
            orange[x] = (short)Fixed.RoundShift((r - b) * unit * Orange, 16 + FactorBits);
            purple[x] = (short)Fixed.RoundShift((r - 2 * g + b) * unit * Purple, 16 + FactorBits);
        }
    }
}
