using System.Runtime.InteropServices;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Encoder.Options;

/// <summary>The form in which one picture's samples are coded. By default, as they are.</summary>
internal sealed record SampleForm
{
    /// <summary>Whether one channel stands for red, green and blue.</summary>
    public bool IsGrey { get; init; }

    /// <summary>Whether that loses nothing, not even colour under zero alpha.</summary>
    public bool IsExact { get; init; } = true;

    /// <summary>What lossy tiles are coded through.</summary>
    public SampleCurve? Curve { get; init; }

    /// <summary>How many times larger a difference of coded values looks than in sRGB. HDR's range makes it large.</summary>
    public double Gain { get; init; } = 1;

    /// <summary>A header that declares this form.</summary>
    public FileHeader Declare(FileHeader header) => header with
    {
        Curve = Curve,
        Features = header.Features | (IsGrey && header.Info.ColourChannels == 3 ? Features.Grey : Features.None),
    };

    /// <summary>What the copies of some rows in this form take.</summary>
    public long Bytes(PictureInfo rows)
    {
        PictureInfo stored = IsGrey ? rows with { Channels = rows.Channels - 2 } : rows;
        return (IsGrey ? stored.Bytes : 0) + (Curve is null ? 0 : SampleCurve.Coded(stored).Bytes);
    }

    /// <summary>The channels that are stored: a copy of green and alpha, or the picture itself.</summary>
    public Picture Stored(Picture picture)
    {
        PictureInfo info = picture.Info;
        if (!IsGrey || info.ColourChannels == 1)
            return picture;
        var grey = new Picture(info with { Channels = info.Channels - 2 });
        if (info.BitDepth == 8)
            KeepGreen<byte>(picture.Samples.Span, grey.Samples.Span, info.HasAlpha);
        else
            KeepGreen<ushort>(picture.Samples.Span, grey.Samples.Span, info.HasAlpha);
        return grey;
    }

    private static void KeepGreen<T>(Span<byte> rgbBytes, Span<byte> greyBytes, bool hasAlpha) where T : struct
    {
        Span<T> rgb = MemoryMarshal.Cast<byte, T>(rgbBytes), grey = MemoryMarshal.Cast<byte, T>(greyBytes);
        for (int from = 0, to = 0; to < grey.Length; from += hasAlpha ? 4 : 3)
        {
            grey[to++] = rgb[from + 1];
            if (hasAlpha)
                grey[to++] = rgb[from + 3];
        }
    }
}
