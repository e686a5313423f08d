namespace OmegaK.Codec.Container;

/// <summary>All that comes before the tiles, under one checksum.</summary>
/// <param name="Info">The picture, with the metadata that <paramref name="Sections"/> hold.</param>
/// <param name="TileSide">The side of a tile.</param>
/// <param name="Sections">The sections as stored.</param>
/// <param name="Lossy">The lossy coder's own header, or null in a lossless file.</param>
internal sealed record FileHeader(PictureInfo Info, int TileSide, IReadOnlyList<Section> Sections, byte[]? Lossy = null)
{
    private const int FirstVersion = 1, LatestVersion = 2;

    // The layout byte holds the channels less one in its low two bits, then these, then the tile's side.
    private const int WideFlag = 4;
    private const int LossyFlag = 8;
    private const int TileSideShift = 4;

    // A lossless file goes without these.
    private const Features LossyFeatures = Features.Curve | Features.Dictionary2;

    /// <summary>The first byte is outside ASCII, so that no tool takes the file for text.</summary>
    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'O', (byte)'M', (byte)'K'];

    /// <summary>What the file uses beyond format 1.</summary>
    public Features Features
    {
        get => field | (Curve is null || Lossy is null ? Features.None : Features.Curve)
            | (DictionaryVersion == FirstVersion || Lossy is null ? Features.None : Features.Dictionary2)
            | (Timeline is null ? Features.None : Features.Animation);
        init => field = value & ~(LossyFeatures | Features.Animation);
    }

    /// <summary>That of the dictionary which <see cref="Lossy"/> names.</summary>
    public int DictionaryVersion { get; init; } = FirstVersion;

    /// <summary>What lossy tiles are coded through. A lossless file goes without.</summary>
    public SampleCurve? Curve { get; init; }

    /// <summary>Null for a still picture.</summary>
    public Timeline? Timeline { get; init; }

    /// <summary>The picture as its tiles hold it.</summary>
    public PictureInfo Stored => Features.HasFlag(Features.Grey) ? Info with { Channels = Info.Channels - 2 } : Info;

    /// <summary>What follows the tiles. <see cref="Info"/> does not have them, as only a reader can give their bytes.</summary>
    public IReadOnlyList<AttachmentLabel> Attachments { get; private init; } = [];

    /// <summary>The lowest version that can hold the file, which is the only one that it may be marked with.</summary>
    public int Version => Features == Features.None ? FirstVersion : LatestVersion;

    public bool IsRepacked => Features.HasFlag(Features.Jpeg);

    public TileGrid Grid => new(Info.Width, Info.Height, TileSide);

    /// <summary>The bytes that the header takes in the file.</summary>
    public int Size
    {
        get
        {
            var counter = new CheckedWriter(Stream.Null);
            Write(counter);
            return (int)counter.Position;
        }
    }

    /// <summary>How many of those a lossless file would go without: the lossy header, the curve, and their flags.</summary>
    public int LossySize => Lossy is null
        ? 0
        : CheckedWriter.NumberSize(Lossy.Length) + Lossy.Length + (Curve?.Size ?? 0)
            + (Features != Features.None && (Features & ~LossyFeatures) == Features.None ? 1 : 0);

    /// <summary>The header of a lossless file, with tiles as near to <paramref name="tileSide"/> as the limits allow.</summary>
    public static FileHeader For(PictureInfo info, int tileSide)
    {
        CheckSides(info);
        while (StripPixels(info, tileSide) > Limits.MaxStripPixels)
            tileSide -= Limits.TileUnit;
        info = info with { Metadata = info.Metadata with { Attachments = [] } };
        return new(info, tileSide, MetadataSections.Pack(info.Metadata));
    }

    /// <summary>The header of a file in which these follow the tiles.</summary>
    public FileHeader With(IReadOnlyList<AttachmentLabel> labels) => this with
    {
        Attachments = labels,
        Features = labels.Count == 0 ? Features & ~Features.Attachments : Features | Features.Attachments,
    };

    public static FileHeader Read(CheckedReader reader)
    {
        int version = ReadVersion(reader);
        int width = reader.Number(), height = reader.Number(), layout = reader.Byte();
        Features features = version == FirstVersion ? Features.None : ReadFeatures(reader);
        AttachmentLabel[] attachments = features.HasFlag(Features.Attachments) ? AttachmentTable.ReadLabels(reader) : [];
        byte[]? lossy = (layout & LossyFlag) == 0 ? null : ReadLossy(reader);
        SampleCurve? curve = features.HasFlag(Features.Curve) ? SampleCurve.Read(reader) : null;
        Timeline? timeline = features.HasFlag(Features.Animation) ? Timeline.Read(reader) : null;
        List<Section> sections = ReadSections(reader);
        if (!reader.ChecksumMatches(place: 0))
            throw new OmkException("the file is damaged: its header fails its checksum");

        var info = new PictureInfo(width, height, (layout & 3) + 1, (layout & WideFlag) == 0 ? 8 : 16);
        int tileSide = ((layout >> TileSideShift) + 1) * Limits.TileUnit;
        CheckSides(info);
        if (((features & LossyFeatures) != 0 && lossy is null)
            || (features.HasFlag(Features.Grey) && info.ColourChannels == 1))
        {
            throw new OmkException("the file is damaged: its features do not suit its layout");
        }

        if (StripPixels(info, tileSide) > Limits.MaxStripPixels)
            throw new OmkException($"a row of tiles is over the limit of {Limits.MaxStripPixels} pixels");
        if (timeline is not null)
            Timeline.Check(width, height, timeline.Frames);
        reader.Memory.Take(reader.Position, "the header");
        info = info with { Metadata = MetadataSections.Unpack(sections, reader.Memory) };
        return new(info, tileSide, sections, lossy)
        {
            Features = features,
            DictionaryVersion = features.HasFlag(Features.Dictionary2) ? LatestVersion : FirstVersion,
            Curve = curve,
            Attachments = attachments,
            Timeline = timeline,
        };
    }

    public void Write(CheckedWriter writer)
    {
        writer.Bytes(Signature);
        writer.Byte(Version);
        writer.Number(Info.Width);
        writer.Number(Info.Height);
        int flags = (Info.BitDepth == 16 ? WideFlag : 0) | (Lossy is null ? 0 : LossyFlag);
        writer.Byte((Info.Channels - 1) | flags | ((TileSide / Limits.TileUnit - 1) << TileSideShift));
        if (Version > FirstVersion)
            writer.Number((int)Features);
        if (Attachments.Count > 0)
            AttachmentTable.WriteLabels(writer, Attachments);
        if (Lossy is not null)
            writer.Block(Lossy);
        if (Features.HasFlag(Features.Curve))
            Curve!.Write(writer);
        Timeline?.Write(writer);
        foreach (Section section in Sections)
            section.Write(writer);
        writer.Byte(0);
        writer.Checksum(place: 0);
    }

    private static int ReadVersion(CheckedReader reader)
    {
        Span<byte> start = stackalloc byte[Signature.Length];
        int count = reader.ReadSome(start);
        if (count == 0)
            throw new OmkException("the file is empty");
        if (!Signature.StartsWith(start[..count]))
            throw new OmkException("not an .omk file");
        int version = reader.Byte();
        if (version > LatestVersion)
            throw new OmkException($"the file is in format {version}, which needs a later version of omk");
        return version >= FirstVersion ? version : throw new OmkException($"the file is damaged: there is no format {version}");
    }

    // An unknown feature may change what follows, so it is refused before the checksum is reached.
    private static Features ReadFeatures(CheckedReader reader)
    {
        Features features = (Features)reader.Number(), unknown = features;
        foreach (Features known in Enum.GetValues<Features>())
            unknown &= ~known;
        if (unknown != Features.None)
            throw new OmkException($"the file uses features 0x{(int)unknown:X}, so it needs a later version of omk");
        return features != Features.None ? features : throw new OmkException("the file is damaged: it names no feature");
    }

    private static byte[] ReadLossy(CheckedReader reader)
    {
        int length = reader.Number();
        return length <= Limits.MaxLossyHeaderBytes
            ? reader.Bytes(length)
            : throw new OmkException($"the lossy header is over the limit of {Limits.MaxLossyHeaderBytes >> 20} MiB");
    }

    private static List<Section> ReadSections(CheckedReader reader)
    {
        List<Section> sections = [];
        while (Section.Read(reader, Limits.MaxMetadataBytes - sections.Sum(s => s.Stored.Length)) is { } section)
        {
            if (sections.Count == Limits.MaxSections)
                throw new OmkException($"the file has more than {Limits.MaxSections} sections");
            sections.Add(section);
        }

        return sections;
    }

    private static long StripPixels(PictureInfo info, int tileSide) => (long)info.Width * Math.Min(tileSide, info.Height);

    private static void CheckSides(PictureInfo info)
    {
        if (info.Width is < 1 or > Limits.MaxSide || info.Height is < 1 or > Limits.MaxSide)
            throw new OmkException($"the sides must be from 1 to {Limits.MaxSide} pixels, not {info.Width}×{info.Height}");
    }
}
