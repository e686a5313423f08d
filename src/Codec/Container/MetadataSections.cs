using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>The section that holds each kind of metadata.</summary>
internal static class MetadataSections
{
    private const int AnyLength = 0;

    private static readonly Kind[] Kinds =
    [
        new('i', "icc", AnyLength, m => m.IccProfile, (m, bytes) => m with { IccProfile = bytes }),
        new('g', "gamma", 4, m => m.Gamma, (m, bytes) => m with { Gamma = bytes }),
        new('h', "chromaticities", 32, m => m.Chromaticities, (m, bytes) => m with { Chromaticities = bytes }),
        new('c', "cicp", 4, m => m.Cicp, (m, bytes) => m with { Cicp = bytes }),
        new('s', "srgb", 1, m => m.SrgbIntent, (m, bytes) => m with { SrgbIntent = bytes }),
        new('r', "resolution", 9, m => m.Resolution, (m, bytes) => m with { Resolution = bytes }),
        new('e', "exif", AnyLength, m => m.Exif, (m, bytes) => m with { Exif = bytes }),
        new('x', "xmp", AnyLength, m => m.Xmp, (m, bytes) => m with { Xmp = bytes }),
        new('m', "mdcv", 24, m => m.MasteringDisplay, (m, bytes) => m with { MasteringDisplay = bytes }, IsLenient: true),
        new('l', "clli", 8, m => m.ContentLight, (m, bytes) => m with { ContentLight = bytes }, IsLenient: true),
        new('p', "iptc", AnyLength, m => m.Photoshop, (m, bytes) => m with { Photoshop = bytes }, IsLenient: true),
        ListOf('t', "text", extra => extra.IsText),
        ListOf('y', "extendedXmp", extra => extra.IsXmp),
        ListOf('k', "chunks", extra => !extra.IsText && !extra.IsXmp),
    ];

    public static string NameOf(Section section) =>
        section.Tag == PreviewSection.Tag ? "preview" : KindOf(section)?.Name ?? "unknown";

    public static List<Section> Pack(PictureMetadata metadata)
    {
        List<Section> sections = [];
        long total = 0;
        foreach (Kind kind in Kinds)
        {
            ReadOnlyMemory<byte> content = kind.Get(metadata);
            if (content.IsEmpty)
                continue;
            kind.CheckLength(content.Length);
            if ((total += content.Length) > Limits.MaxMetadataBytes)
                throw Limits.TooMuchMetadata();
            sections.Add(Section.Pack(kind.Tag, content));
        }

        return sections;
    }

    public static PictureMetadata Unpack(IEnumerable<Section> sections, MemoryBudget memory)
    {
        var metadata = new PictureMetadata();
        int allowance = Limits.MaxMetadataBytes;
        HashSet<char> seen = [];
        foreach (Section section in sections)
        {
            if (KindOf(section) is not { } kind)
            {
                if (section.IsOptional)
                    continue;
                string name = char.IsAsciiLetter(section.Tag) ? $"'{section.Tag}'" : $"0x{(int)section.Tag:X2}";
                throw new OmkException($"the file needs section {name}, which this version of omk does not know");
            }

            if (!seen.Add(kind.Tag))
            {
                if (kind.IsLenient)
                    continue;
                throw new OmkException($"the file is damaged: it has two {kind.Name} sections");
            }

            ReadOnlyMemory<byte> content =
                kind.IsLenient ? TryUnpack(section, allowance, memory) : section.Unpack(allowance, memory);
            if (kind.IsLenient && !kind.Allows(content.Length))
                continue;
            kind.CheckLength(content.Length);
            allowance -= content.Length;
            metadata = kind.Set(metadata, content);
        }

        return metadata;
    }

    private static ReadOnlyMemory<byte> TryUnpack(Section section, int allowance, MemoryBudget memory)
    {
        try
        {
            return section.Unpack(allowance, memory);
        }
        catch (OmkException failure) when (failure.InnerException is InvalidDataException)
        {
            return default;
        }
    }

    private static Kind ListOf(char tag, string name, Func<Extra, bool> belongs) => new(
        tag,
        name,
        AnyLength,
        m => ExtraList.Write(m.Extras.Where(belongs)),
        (m, bytes) => m with { Extras = [.. m.Extras, .. ExtraList.Read(bytes)] },
        IsLenient: true);

    private static Kind? KindOf(Section section) => Array.Find(Kinds, kind => kind.Tag == section.Tag);

    /// <param name="IsLenient">Whether a malformed one is skipped, as by a decoder that does not know it.</param>
    private sealed record Kind(
        char Tag,
        string Name,
        int Length,
        Func<PictureMetadata, ReadOnlyMemory<byte>> Get,
        Func<PictureMetadata, ReadOnlyMemory<byte>, PictureMetadata> Set,
        bool IsLenient = false)
    {
        public bool Allows(int length) => length > 0 && (Length == AnyLength || length == Length);

        public void CheckLength(int length)
        {
            if (!Allows(length))
                throw new OmkException($"the {Name} metadata cannot be {length} bytes long");
        }
    }
}
