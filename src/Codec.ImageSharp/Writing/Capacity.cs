using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;

namespace OmegaK.ImageSharp.Writing;

/// <summary>What a format other than PNG can hold.</summary>
internal sealed record Capacity(string Name)
{
    /// <summary>The gAMA and cHRM numbers that stand for sRGB, which an untagged picture is taken to be anyway.</summary>
    private static readonly int[] SrgbGamma = [45455];
    private static readonly int[] SrgbChromaticities = [31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000];

    public bool Grey { get; init; } = true;

    public bool Colour { get; init; } = true;

    public bool Alpha { get; init; }

    /// <summary>Whether it holds 16 bits a sample.</summary>
    public bool Deep { get; init; }

    public bool Profile { get; init; }

    public bool ExifAndXmp { get; init; }

    public int MaxSide { get; init; } = int.MaxValue;

    /// <summary>The picture as the format can hold it, with a warning for each loss.</summary>
    public PictureReader Fit(PictureReader source, Action<string> warn)
    {
        PictureInfo info = source.Info;
        if (Math.Max(info.Width, info.Height) > MaxSide)
            throw new OmkException($"{Name} holds at most {MaxSide:N0} pixels a side; write PNG");

        int colours = !Grey ? 3 : !Colour ? 1 : info.ColourChannels;
        PictureInfo fitted = info with
        {
            Channels = colours + (Alpha && info.HasAlpha ? 1 : 0),
            BitDepth = Deep ? info.BitDepth : 8,
            Metadata = Fit(info.Metadata, warn),
        };
        if (fitted.HasAlpha != info.HasAlpha)
            warn($"{Name} cannot hold alpha; the picture was laid on white");
        if (fitted.BitDepth < info.BitDepth)
            warn($"{Name} cannot hold a depth of 16 bits; samples were rounded to 8");
        if (colours < info.ColourChannels)
            warn($"{Name} cannot hold colour; the picture was turned grey");
        return new ConvertingReader(source, IccProfiles.DropUnsuitable(fitted, warn));
    }

    private PictureMetadata Fit(PictureMetadata metadata, Action<string> warn)
    {
        if (!Profile && !metadata.IccProfile.IsEmpty)
        {
            warn($"{Name} cannot hold the ICC profile; colours may look different");
            metadata = metadata with { IccProfile = default };
        }
        else if (metadata.IccProfile.IsEmpty && !IsSrgb(metadata))
        {
            warn($"{Name} cannot hold the colour space (gamma, chromaticities or cICP); colours may look different");
        }
        if (!ExifAndXmp && !(metadata.Exif.IsEmpty && metadata.Xmp.IsEmpty))
            warn($"{Name} cannot hold EXIF or XMP; they were dropped");
        return metadata;
    }

    /// <summary>PNG's order of precedence: cICP, then sRGB, then gAMA and cHRM.</summary>
    private static bool IsSrgb(PictureMetadata metadata) => metadata.Cicp.IsEmpty
        ? !metadata.SrgbIntent.IsEmpty
            || (IsNear(metadata.Gamma, SrgbGamma) && IsNear(metadata.Chromaticities, SrgbChromaticities))
        : metadata.Cicp.Span is [1, 13, 0, 1];

    private static bool IsNear(ReadOnlyMemory<byte> chunk, int[] numbers)
    {
        // In hundred-thousandths: writers round 1/2.2 and the white point in several ways.
        const int Tolerance = 100;
        return Enumerable.Range(0, Math.Min(chunk.Length / 4, numbers.Length))
            .All(i => Math.Abs(BinaryPrimitives.ReadUInt32BigEndian(chunk.Span[(4 * i)..]) - numbers[i]) <= Tolerance);
    }
}
