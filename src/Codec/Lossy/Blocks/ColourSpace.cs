using System.Drawing;
using System.Numerics;
using System.Runtime.InteropServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>Between a picture's samples and orthonormal YCoCg. Alpha is left alone.</summary>
internal static class ColourSpace
{
    /// <summary>Its rounding is part of the format, since restoration reads lossless tiles through it.</summary>
    /// <param name="isTinted">As in <see cref="LossyHeader.IsTinted"/>.</param>
    public static Planes ToPlanes(Picture picture, Rectangle area, bool isTinted)
    {
        var planes = new Planes(area.Width, area.Height);
        int first = area.X * picture.Info.Channels;
        for (int y = 0; y < area.Height; y++)
        {
            if (picture.Info.BitDepth == 8)
                Forward<byte>(picture.Row(area.Y + y)[first..], picture.Info, planes, y);
            else
                Forward<ushort>(picture.WideRow(area.Y + y)[first..], picture.Info, planes, y);
        }

        planes.ExtendEdges();
        if (isTinted)
            AddTint(planes);
        return planes;
    }

    public static void AddTint(Planes planes) => RgbKernel.AddTint(planes[0], planes[1], planes[2]);

    /// <summary>Writes one pixel for each of <paramref name="luma"/>. A grey picture's chroma must be zero.</summary>
    /// <param name="curve">The sample that each 16-bit value stands for, where the file has a curve.</param>
    public static void ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, bool isTinted, PictureInfo info,
        Span<byte> pixels, ushort[]? curve = null)
    {
        bool isCommon = curve is null && info is { BitDepth: 8, Channels: 3 };
        for (int x = isCommon ? RgbKernel.ToPixels(luma, orange, purple, isTinted, pixels) : 0; x < luma.Length; x++)
        {
            int plain = luma[x] - (isTinted ? YCoCg.Tint(orange[x], purple[x]) : 0);
            int grey = plain * YCoCg.Luma + (YCoCg.Middle << YCoCg.ProductBits), at = x * info.Channels;
            Put(grey + orange[x] * YCoCg.Orange + purple[x] * YCoCg.Purple, info, pixels, at, curve);
            if (info.Channels < 3)
                continue;
            Put(grey - purple[x] * YCoCg.Green, info, pixels, at + 1, curve);
            Put(grey - orange[x] * YCoCg.Orange + purple[x] * YCoCg.Purple, info, pixels, at + 2, curve);
        }
    }

    private static void Put(int product, PictureInfo info, Span<byte> pixels, int at, ushort[]? curve)
    {
        if (info.BitDepth == 16)
            MemoryMarshal.Cast<byte, ushort>(pixels)[at] = curve is null ? Wide(product) : curve[Wide(product)];
        else if (curve is null)
            pixels[at] = (byte)Math.Clamp(Fixed.RoundShift(product, YCoCg.ProductBits), 0, byte.MaxValue);
        else
            pixels[at] = (byte)curve[Wide(product)];
    }

    private static ushort Wide(int product) =>
        (ushort)Math.Clamp(Fixed.RoundShift((long)product * PictureInfo.Widening, YCoCg.ProductBits), 0, ushort.MaxValue);

    private static void Forward<T>(ReadOnlySpan<T> samples, PictureInfo info, Planes planes, int y)
        where T : struct, IBinaryInteger<T>
    {
        // 2^16 times what takes a sample to the planes' units.
        long unit = ((255L << (16 + YCoCg.FractionBits)) + info.MaxSample / 2) / info.MaxSample;
        long middle = 3L * YCoCg.Middle << (16 + YCoCg.FractionBits);
        int next = info.Channels < 3 ? 0 : 1, channels = info.Channels;
        Span<short> luma = planes.Row(0, y)[..planes.Width], orange = planes.Row(1, y), purple = planes.Row(2, y);
        int x = info is { BitDepth: 8, Channels: 3 }
            ? RgbKernel.ToPlanes(MemoryMarshal.AsBytes(samples), luma, orange, purple)
            : 0;
        for (int at = x * channels; x < luma.Length; x++, at += channels)
        {
            int r = int.CreateTruncating(samples[at]), g = int.CreateTruncating(samples[at + next]);
            int b = int.CreateTruncating(samples[at + 2 * next]);
            luma[x] = (short)Fixed.RoundShift(((r + g + b) * unit - middle) * YCoCg.Luma, 16 + YCoCg.FactorBits);
            orange[x] = (short)Fixed.RoundShift((r - b) * unit * YCoCg.Orange, 16 + YCoCg.FactorBits);
            purple[x] = (short)Fixed.RoundShift((r - 2 * g + b) * unit * YCoCg.Purple, 16 + YCoCg.FactorBits);
        }
    }
}
