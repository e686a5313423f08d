using System.IO.Compression;
using System.Text;
using OmegaK.Codec;
using OmegaK.ImageSharp.Metadata;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Metadata from PNG chunks, and back.</summary>
internal static class PngMetadata
{
    private const string XmpKeyword = "XML:com.adobe.xmp";

    public static bool MayBeIn(string chunk) =>
        chunk is "iCCP" or "gAMA" or "cHRM" or "cICP" or "sRGB" or "pHYs" or "eXIf" or "iTXt" or "zTXt" or "tEXt";

    /// <summary>Adds what a chunk holds. One of the wrong length means nothing, to viewers as to us.</summary>
    public static PictureMetadata Add(PictureMetadata metadata, string name, byte[] body, ByteSource source) =>
        (name, body.Length) switch
        {
            ("gAMA", 4) => metadata with { Gamma = body },
            ("cHRM", 32) => metadata with { Chromaticities = body },
            ("cICP", 4) => metadata with { Cicp = body },
            ("sRGB", 1) => metadata with { SrgbIntent = body },
            ("pHYs", 9) => metadata with { Resolution = body },
            ("eXIf", _) => metadata with { Exif = Exif.WithoutPrefix(body) },
            ("iCCP", _) => metadata with { IccProfile = Content(name, body, source) },
            ("iTXt" or "zTXt" or "tEXt", _) => AddText(metadata, name, body, source),
            _ => metadata,
        };

    /// <summary>The chunks that hold this metadata, all of which may precede the pixels.</summary>
    public static IEnumerable<(string Name, ReadOnlyMemory<byte> Body)> ToChunks(PictureMetadata metadata)
    {
        yield return ("cICP", metadata.Cicp);
        if (metadata.IccProfile.IsEmpty)
            yield return ("sRGB", metadata.SrgbIntent);
        else
            yield return ("iCCP", (byte[])[.. "ICC profile\0\0"u8, .. Deflate.Compress(metadata.IccProfile.Span)]);
        yield return ("gAMA", metadata.Gamma);
        yield return ("cHRM", metadata.Chromaticities);
        yield return ("pHYs", metadata.Resolution);
        yield return ("eXIf", metadata.Exif);
        if (!metadata.Xmp.IsEmpty)
            yield return ("iTXt", (byte[])[.. Encoding.ASCII.GetBytes(XmpKeyword), 0, 0, 0, 0, 0, .. metadata.Xmp.Span]);
    }

    private static PictureMetadata AddText(PictureMetadata metadata, string name, byte[] body, ByteSource source) =>
        Encoding.Latin1.GetString(body, 0, Math.Max(0, Array.IndexOf(body, (byte)0))) switch
        {
            XmpKeyword when metadata.Xmp.IsEmpty => metadata with { Xmp = Content(name, body, source) },
            "Raw profile type xmp" when metadata.Xmp.IsEmpty => metadata with { Xmp = FromHex(Content(name, body, source)) },
            "Raw profile type exif" or "Raw profile type APP1" when metadata.Exif.IsEmpty =>
                metadata with { Exif = Exif.WithoutPrefix(FromHex(Content(name, body, source))) },
            _ => metadata,
        };

    /// <summary>What follows a chunk's keyword and its other fields, inflated if need be.</summary>
    private static byte[] Content(string name, ReadOnlySpan<byte> body, ByteSource source)
    {
        body = After(body, 0);
        return (name, body.Length) switch
        {
            ("tEXt", _) => body.ToArray(),
            ("iTXt", >= 2) when body[0] == 0 => After(After(body[2..], 0), 0).ToArray(),
            ("iTXt", >= 2) => Inflate(After(After(body[2..], 0), 0), source),
            ("iCCP" or "zTXt", >= 1) => Inflate(body[1..], source),
            _ => [],
        };
    }

    private static byte[] Inflate(ReadOnlySpan<byte> compressed, ByteSource source)
    {
        using var inflater = new ZLibStream(new MemoryStream(compressed.ToArray()), CompressionMode.Decompress);
        using var content = new MemoryStream();
        Span<byte> buffer = stackalloc byte[4096];
        for (int count; (count = Deflate.Read(inflater, buffer, source)) > 0;)
        {
            MetadataLimit.Check(content.Length + count);
            content.Write(buffer[..count]);
        }
        return content.ToArray();
    }

    /// <summary>ImageMagick's form from before eXIf: an empty line, a name, a length, then lines of hexadecimal.</summary>
    private static byte[] FromHex(ReadOnlySpan<byte> text)
    {
        for (int line = 0; line < 3; line++)
            text = After(text, (byte)'\n');
        char[] digits = [.. Encoding.Latin1.GetString(text).Where(char.IsAsciiHexDigit)];
        return Convert.FromHexString(digits.AsSpan(0, digits.Length & ~1));
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, byte separator) =>
        bytes.IndexOf(separator) is >= 0 and int at ? bytes[(at + 1)..] : [];
}
