using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;

namespace OmegaK.ImageSharp.Writing;

/// <summary>What a format can hold.</summary>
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

    /// <summary>Whether it holds PNG's gAMA, cHRM, cICP, mDCV and cLLI.</summary>
    public bool ColourChunks { get; init; }

    /// <summary>Whether it has a place for the numbers of cHRM.</summary>
    public bool Primaries { get; init; }

    public bool Resolution { get; init; }

    public bool ExifAndXmp { get; init; }

    /// <summary>Whether it holds IPTC and Photoshop's other resources.</summary>
    public bool Photoshop { get; init; }

    /// <summary>Which extras it holds.</summary>
    public Func<Extra, bool> Extras { get; init; } = _ => false;

    public bool Attachments { get; init; }

    public int MaxSide { get; init; } = int.MaxValue;

    /// <summary>The picture as the format can hold it, with a warning for each loss.</summary>
    public PictureReader Fit(PictureReader source, Action<Loss> warn) =>
        new ConvertingReader(source, Fit(source.Info, warn)) { Memory = source.Memory };

    public PictureInfo Fit(PictureInfo info, Action<Loss> warn)
    {
        if (Math.Max(info.Width, info.Height) > MaxSide)
            throw new OmkException($"{Name} holds at most {MaxSide:N0} pixels a side; write PNG");

        int colours = !Grey ? 3 : !Colour ? 1 : info.ColourChannels;
        PictureInfo fitted = info with
        {
            Channels = colours + (Alpha && info.HasAlpha ? 1 : 0),
            BitDepth = Deep ? info.BitDepth : 8,
            Metadata = FitOthers(FitColour(info, warn), warn),
        };
        if (fitted.HasAlpha != info.HasAlpha)
            warn(new($"{Name} cannot hold alpha; the picture was laid on white", "alpha"));
        if (fitted.BitDepth < info.BitDepth)
            warn(new($"{Name} cannot hold a depth of 16 bits; samples were rounded to 8", "bitDepth"));
        if (colours < info.ColourChannels)
            warn(new($"{Name} cannot hold colour; the picture was turned grey", "colour"));
        return IccProfiles.DropUnsuitable(fitted, warn);
    }

    /// <summary>Only the first counts of cICP, the profile, sRGB, and gAMA with cHRM, as in PNG.</summary>
    private PictureMetadata FitColour(PictureInfo info, Action<Loss> warn)
    {
        PictureMetadata metadata = info.Metadata;
        void Lose(string what, string name) => warn(new($"{Name} cannot hold {what}; colours may look different", name));
        if (!Profile && !metadata.IccProfile.IsEmpty)
            Lose("the ICC profile", "icc");
        if (ColourChunks)
            return metadata;
        if (!metadata.Cicp.IsEmpty && (metadata.Cicp.Span is not [1, 13, 0, 1] || (Profile && !metadata.IccProfile.IsEmpty)))
            Lose("the colour space of cICP", "cicp");
        if (metadata is { Cicp.IsEmpty: true, IccProfile.IsEmpty: true, SrgbIntent.IsEmpty: true })
        {
            var exifAlone = new PictureMetadata { Exif = ExifAndXmp ? metadata.Exif : default };
            PictureMetadata inExif = ExifColour.Apply(info with { Metadata = exifAlone }).Metadata;
            if (!IsNear(metadata.Gamma, SrgbGamma) && !metadata.Gamma.Span.SequenceEqual(inExif.Gamma.Span))
                Lose("the colour space's gamma", "gamma");
            if (!IsNear(metadata.Chromaticities, SrgbChromaticities) && !Primaries
                && !metadata.Chromaticities.Span.SequenceEqual(inExif.Chromaticities.Span))
            {
                Lose("the colour space's chromaticities", "chromaticities");
            }
        }

        bool outranked = !metadata.Cicp.IsEmpty || !metadata.IccProfile.IsEmpty || !metadata.SrgbIntent.IsEmpty;
        return metadata with
        {
            IccProfile = Profile ? metadata.IccProfile : default,
            Chromaticities = outranked ? default : metadata.Chromaticities,
        };
    }

    private PictureMetadata FitOthers(PictureMetadata metadata, Action<Loss> warn)
    {
        PictureMetadata fitted = Attachments ? metadata : Announcements.DropAttachments(metadata);
        if (!fitted.Extras.Any(extra => extra.Kind == ExtraKind.XmpExtension && Extras(extra)))
            fitted = Announcements.DropXmpExtension(fitted);
        bool exifHasResolution = ExifAndXmp && Exif.FindResolution(metadata.Exif).Span.SequenceEqual(metadata.Resolution.Span);
        fitted = fitted with
        {
            Exif = ExifAndXmp ? fitted.Exif : default,
            Xmp = ExifAndXmp ? fitted.Xmp : default,
            Resolution = Resolution || exifHasResolution ? fitted.Resolution : default,
            MasteringDisplay = ColourChunks ? fitted.MasteringDisplay : default,
            ContentLight = ColourChunks ? fitted.ContentLight : default,
            Photoshop = Photoshop ? fitted.Photoshop : default,
            Extras = [.. fitted.Extras.Where(Extras)],
        };
        string remedy = metadata.Attachments.Count > fitted.Attachments.Count ? " (JPEG holds attachments)" : "";
        Inventory.Report(metadata, fitted, what => $"{Name} cannot hold {what}; dropped{remedy}", warn);
        return fitted;
    }

    private static bool IsNear(ReadOnlyMemory<byte> chunk, int[] numbers)
    {
        // In hundred-thousandths: writers round 1/2.2 and the white point in several ways.
        const int Tolerance = 100;
        return Enumerable.Range(0, Math.Min(chunk.Length / 4, numbers.Length))
            .All(i => Math.Abs(BinaryPrimitives.ReadUInt32BigEndian(chunk.Span[(4 * i)..]) - numbers[i]) <= Tolerance);
    }
}
