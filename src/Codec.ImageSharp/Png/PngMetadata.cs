using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Metadata from PNG chunks, and back.</summary>
internal sealed class PngMetadata(ByteSource source, Action<Loss>? warn)
{
    private const string XmpKeyword = "XML:com.adobe.xmp", RawProfile = "Raw profile type ";

    /// <summary>Each chunk and kind of keyword counts once, as in viewers.</summary>
    private readonly HashSet<string> _seen = [];
    private readonly ExtraCollector _extras = new(warn, source.Memory);
    private PictureMetadata _found = new();

    /// <summary>How much more plain text may be inflated, only to see that its stream is whole.</summary>
    private long _textAllowance = 4L * Limits.MaxMetadataBytes;

    public static bool MayBeIn(string chunk) =>
        IsColour(chunk) || chunk is "mDCV" or "cLLI" or "mDCv" or "cLLi" or "pHYs" or "eXIf" or "iTXt" or "zTXt" or "tEXt";

    /// <summary>The chunks that hold all but the extras. They may all precede the pixels.</summary>
    public static IEnumerable<(string Name, ReadOnlyMemory<byte> Body)> ToChunks(PictureMetadata metadata)
    {
        yield return ("cICP", metadata.Cicp);
        if (metadata.IccProfile.IsEmpty)
            yield return ("sRGB", metadata.SrgbIntent);
        else
            yield return ("iCCP", (byte[])[.. "ICC profile\0\0"u8, .. Deflate.Compress(metadata.IccProfile.Span)]);
        yield return ("gAMA", metadata.Gamma);
        yield return ("cHRM", metadata.Chromaticities);
        yield return ("mDCV", metadata.MasteringDisplay);
        yield return ("cLLI", metadata.ContentLight);
        yield return ("pHYs", metadata.Resolution);
        yield return ("eXIf", metadata.Exif);
        if (!metadata.Xmp.IsEmpty)
            yield return ("iTXt", (byte[])[.. Encoding.ASCII.GetBytes(XmpKeyword), 0, 0, 0, 0, 0, .. metadata.Xmp.Span]);
        if (!metadata.Photoshop.IsEmpty)
            yield return ("zTXt", PngText.ToHex("iptc", metadata.Photoshop.Span));
    }

    /// <summary>An extra as a chunk; null if it cannot be one.</summary>
    public static Extra? ChunkOf(Extra extra) => extra.Kind switch
    {
        ExtraKind.PngChunk => extra,
        ExtraKind.Comment => PngText.OfComment(extra.Body.Span),
        _ => null,
    };

    /// <summary>Viewers ignore a chunk that repeats or has the wrong length, and colour that follows the pixels.</summary>
    public void Take(string name, byte[] body, bool followsPixels)
    {
        var chunk = new Extra(ExtraKind.PngChunk, name, body) { FollowsPixels = followsPixels };
        if (chunk.IsText)
            TakeText(chunk, PngText.KeywordOf(body));
        else if (followsPixels && IsColour(name))
            _extras.Drop(chunk, "follows the pixels");
        else if (!_seen.Add(name))
            _extras.Drop(chunk, "repeats");
        else if (With(chunk) is { } found)
            _found = found;
        else
            _extras.Drop(chunk, "is damaged or cut short");
    }

    /// <summary>Reads any other ancillary chunk, and its checksum.</summary>
    public void TakeOther(string name, long length, bool followsPixels)
    {
        var chunk = new Extra(ExtraKind.PngChunk, name, default) { FollowsPixels = followsPixels };
        source.Require(length);
        long end = source.Position + length + sizeof(uint);

        // A lower-case last letter promises that a chunk does not depend on the pixel data. These few are known not to.
        if (char.IsAsciiLetterUpper(name[3]) && name is not ("bKGD" or "sBIT" or "tIME" or "sPLT" or "sCAL" or "sTER"))
        {
            _extras.Drop(chunk, "is not safe to copy");
        }
        else if (_extras.Admits(chunk, length))
        {
            byte[] body = source.ReadBytes(length);
            if (source.ReadUInt32() == PngChunks.Checksum(name, body))
                _extras.Add(chunk with { Body = body });
            else
                _extras.Drop(chunk, "fails its checksum");
        }

        source.Position = end;
    }

    public PictureMetadata Finish(PngChunks file)
    {
        if (file.Palette.Length > 0 && file.Header.Colour != PngColour.Indexed)
            warn?.Invoke(new("a suggested palette (PLTE) was dropped", "PLTE"));
        List<Extra> extras = [];
        foreach (Extra extra in _extras.Extras)
        {
            byte[]? body = extra.Name switch
            {
                "bKGD" => Background(extra.Body.Span, file),
                "sBIT" => SignificantBits(extra.Body.Span, file),
                _ => [],
            };
            if (body is null)
                _extras.Drop(extra, "is not valid");
            else
                extras.Add(body.Length == 0 ? extra : extra with { Body = body });
        }

        return extras.Count == 0 ? _found : _found with { Extras = extras };
    }

    private static bool IsColour(string chunk) => chunk is "iCCP" or "gAMA" or "cHRM" or "cICP" or "sRGB";

    /// <summary>The background as the pixels will be: with no palette, and of at least 8 bits.</summary>
    private static byte[]? Background(ReadOnlySpan<byte> body, PngChunks file) => (file.Header.Colour, file.Header.Bits) switch
    {
        (PngColour.Indexed, _) => body is [var index] && 3 * index + 3 <= file.Palette.Length
            ? [0, file.Palette[3 * index], 0, file.Palette[3 * index + 1], 0, file.Palette[3 * index + 2]]
            : null,
        (_, < 8 and var bits) => body is [0, var grey] && grey < 1 << bits ? [0, (byte)(grey * 255 / ((1 << bits) - 1))] : null,
        _ => body.Length == (file.Header.StoredChannels < 3 ? 2 : 6) ? body.ToArray() : null,
    };

    /// <summary>The significant bits of each channel, and of the alpha that a tRNS chunk becomes.</summary>
    private static byte[]? SignificantBits(ReadOnlySpan<byte> body, PngChunks file)
    {
        PictureInfo info = new PngPixels(file).Info;
        int given = file.Header.Colour == PngColour.Indexed ? 3 : file.Header.StoredChannels;
        return body.Length == given ? [.. body, .. Enumerable.Repeat((byte)info.BitDepth, info.Channels - given)] : null;
    }

    /// <summary>Drafts of the standard had lower-case last letters in mDCV and cLLI.</summary>
    private PictureMetadata? With(Extra chunk) => (chunk.Name, chunk.Body.Length) switch
    {
        ("gAMA", 4) => _found with { Gamma = chunk.Body },
        ("cHRM", 32) => _found with { Chromaticities = chunk.Body },
        ("cICP", 4) => _found with { Cicp = chunk.Body },
        ("sRGB", 1) => _found with { SrgbIntent = chunk.Body },
        ("mDCV" or "mDCv", 24) => _found with { MasteringDisplay = chunk.Body },
        ("cLLI" or "cLLi", 8) => _found with { ContentLight = chunk.Body },
        ("pHYs", 9) => _found with { Resolution = chunk.Body },
        ("eXIf", _) => _found with { Exif = Exif.WithoutPrefix(chunk.Body, warn) },
        ("iCCP", _) when ContentOf(chunk) is { } profile => _found with { IccProfile = profile },
        _ => null,
    };

    private void TakeText(Extra chunk, string keyword)
    {
        Func<byte[], PictureMetadata?>? take = keyword switch
        {
            XmpKeyword when _found.Xmp.IsEmpty => text => _found with { Xmp = text },
            RawProfile + "xmp" when _found.Xmp.IsEmpty => text => _found with { Xmp = PngText.FromHex(text) },
            RawProfile + "exif" or RawProfile + "APP1" when _found.Exif.IsEmpty =>
                text => Exif.WithoutPrefix(PngText.FromHex(text)) is { IsEmpty: false } exif ? _found with { Exif = exif } : null,
            RawProfile + "iptc" or RawProfile + "8bim" when _found.Photoshop.IsEmpty =>
                text => _found with { Photoshop = PhotoshopResources.Wrap(PngText.FromHex(text)) },
            RawProfile + "icc" or RawProfile + "icm" when _found.IccProfile.IsEmpty =>
                text => _found with { IccProfile = PngText.FromHex(text) },
            _ => null,
        };
        bool isMetadata = take is not null && _seen.Add(keyword);

        // A second copy of EXIF or XMP would keep the orientation that is reset in the first.
        if (!isMetadata && keyword is XmpKeyword or RawProfile + "xmp" or RawProfile + "exif" or RawProfile + "APP1")
        {
            warn?.Invoke(new("a second copy of EXIF or XMP, in PNG text, was dropped", "text"));
            return;
        }

        byte[]? content = isMetadata ? ContentOf(chunk) : PngText.Content(chunk.Name, chunk.Body.Span, _textAllowance, source);
        _textAllowance -= content?.Length ?? Math.Min((long)chunk.Body.Length * Deflate.MaxRatio, Limits.MaxMetadataBytes / 4);
        string name = keyword == XmpKeyword ? "xmp" : "text";
        if (content is null)
            warn?.Invoke(new($"the chunk {chunk.Name} is damaged or cut short, and was dropped", name));
        else if (isMetadata && take?.Invoke(content) is { } found)
            _found = found;
        else if (PngText.IsPlainComment(chunk, content))
            _extras.Add(chunk with { Kind = ExtraKind.Comment, Name = "", Body = content });
        else
            _extras.Add(chunk);
    }

    private byte[]? ContentOf(Extra chunk)
    {
        byte[]? content = PngText.Content(chunk.Name, chunk.Body.Span, Limits.MaxMetadataBytes, source);
        MetadataLimit.Check(content?.Length ?? 0);
        return content;
    }
}
