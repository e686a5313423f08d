using System.Buffers.Binary;
using System.Drawing;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>
/// The small picture of a progressive file. It is a whole file of its own, after the checksum that the header would have without
/// it. So damage to the preview, which may be a twentieth of the bytes, does not take the rest with it.
/// </summary>
internal static class PreviewSection
{
    public const char Tag = 'v';

    /// <summary>A pixel of the preview stands for a square of this side.</summary>
    public const int Scale = 8;

    /// <summary>The most that the section takes beside its file: the tag, the length and the checksum.</summary>
    public const int Overhead = 1 + 4 + sizeof(uint);

    /// <summary>The preview's size and layout, with those of the picture's metadata that say what its colours mean.</summary>
    public static PictureInfo InfoOf(PictureInfo picture)
    {
        PictureMetadata all = picture.Metadata;
        return new((picture.Width + Scale - 1) / Scale, (picture.Height + Scale - 1) / Scale, picture.Channels, picture.BitDepth)
        {
            Metadata = new()
            {
                IccProfile = all.IccProfile,
                Gamma = all.Gamma,
                Chromaticities = all.Chromaticities,
                Cicp = all.Cicp,
                SrgbIntent = all.SrgbIntent,
            },
        };
    }

    public static Section? In(FileHeader header) => header.Sections.FirstOrDefault(section => section.Tag == Tag);

    public static Size? SizeIn(FileHeader header) =>
        In(header) is not null && InfoOf(header.Info) is var info ? new(info.Width, info.Height) : null;

    public static FileHeader Add(FileHeader header, ReadOnlySpan<byte> file)
    {
        byte[] content = [0, 0, 0, 0, .. file];
        BinaryPrimitives.WriteUInt32LittleEndian(content, ChecksumOf(header));
        Section[] sections = [.. header.Sections, new(Tag, Deflated: false, content)];
        return sections.Sum(section => (long)section.Stored.Length) <= Limits.MaxMetadataBytes
            ? header with { Sections = sections }
            : throw Limits.TooMuchMetadata();
    }

    /// <summary>The preview's own file, after its header, or null if there is none.</summary>
    public static ContainerReader? Open(FileHeader header, MemoryBudget memory)
    {
        if (In(header) is not { } section)
            return null;
        if (section is { Deflated: false, Stored.Length: > sizeof(uint) })
        {
            var preview = new ContainerReader(new MemoryStream(section.Stored[sizeof(uint)..].ToArray()), memory);
            PictureInfo found = preview.Header.Info;
            if (!preview.Header.IsRepacked && found == InfoOf(header.Info) with { Metadata = found.Metadata })
                return preview;
        }

        throw new OmkException("the file is damaged: its preview does not suit its picture");
    }

    /// <summary>Whether all of a header but its preview is as it was written.</summary>
    public static bool Vouches(FileHeader header) =>
        In(header) is { Stored.Length: >= sizeof(uint) } section
        && BinaryPrimitives.ReadUInt32LittleEndian(section.Stored.Span)
            == ChecksumOf(header with { Sections = [.. header.Sections.Where(other => other != section)] });

    private static uint ChecksumOf(FileHeader header)
    {
        using var bytes = new MemoryStream();
        header.Write(new(bytes));
        return BinaryPrimitives.ReadUInt32LittleEndian(bytes.GetBuffer().AsSpan((int)bytes.Length - sizeof(uint)));
    }
}
