using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Tga;

/// <summary>What a TGA file holds beside its pixels: an identifier and, in version 2, an extension area.</summary>
internal sealed class TgaNotes
{
    private const int FooterBytes = 26, ExtensionBytes = 495;

    /// <summary>The author, four lines of comment, the job and the software.</summary>
    private static readonly Range[] Texts = [2..43, 43..124, 124..205, 205..286, 286..367, 379..420, 426..467];

    /// <summary>The date; the job's time; and the key colour, pixel's shape, gamma, colour table and thumbnail.</summary>
    private static readonly Range[] Others = [367..379, 420..426, 470..490];

    /// <summary>Reads from a source that stands after the pixels.</summary>
    public TgaNotes(ByteSource source, TgaHeader header, Action<Loss>? warn)
    {
        var comments = new ExtraCollector(warn, source.Memory);
        long end = source.Position;
        source.Position = TgaHeader.Length;
        comments.AddComment(source.ReadBytes(header.MapStart - TgaHeader.Length));
        source.Position = Math.Max(end, source.Length - FooterBytes);
        byte[] footer = source.ReadBytes(source.Remaining);
        if (footer.Length < FooterBytes || !footer.AsSpan().EndsWith("TRUEVISION-XFILE.\0"u8))
        {
            Metadata = Trailer.From(source, end, new() { Extras = comments.Extras });
            return;
        }

        source.Position = source.Length - FooterBytes;
        (long extension, bool hasMore) = (source.ReadUInt32(), source.ReadUInt32() != 0);
        if (extension != 0)
        {
            source.Position = extension;
            byte[] area = source.ReadBytes(ExtensionBytes);
            AlphaKind = area[^1];
            foreach (ReadOnlyMemory<byte> text in Texts.Select(place => area.AsMemory(place)))
                comments.AddComment(text.TrimEnd("\0 "u8));
            hasMore |= Others.Any(place => area.AsSpan(place).ContainsAnyExcept((byte)0));
        }

        if (hasMore)
            warn?.Invoke(new("TGA's date, gamma, thumbnail or other fields that are not text were dropped", "extension"));
        Metadata = new() { Extras = comments.Extras };
    }

    public PictureMetadata Metadata { get; }

    /// <summary>What the extension area says of the spare bits, if there is one.</summary>
    public int? AlphaKind { get; }
}
