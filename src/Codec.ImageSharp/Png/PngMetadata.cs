using System.IO.Compression;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Metadata from PNG chunks, and back.</summary>
internal sealed class PngMetadata(ByteSource source)
{
    private const string XmpKeyword = "XML:com.adobe.xmp";

    /// <summary>Each chunk and keyword counts once, as in viewers. That also bounds how much a file can have inflated.</summary>
    private readonly HashSet<string> _seen = [];

    public PictureMetadata Found { get; private set; } = new();

    public static bool MayBeIn(string chunk) => IsColour(chunk) || chunk is "pHYs" or "eXIf" or "iTXt" or "zTXt" or "tEXt";

    /// <summary>Viewers ignore a chunk of the wrong length, and colour that follows the pixels, and so do we.</summary>
    public void Take(string name, byte[] body, bool followsPixels)
    {
        if (name is "iTXt" or "zTXt" or "tEXt")
            Found = WithText(name, body);
        else if (!(followsPixels && IsColour(name)) && _seen.Add(name))
            Found = With(name, body);
    }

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

    private static bool IsColour(string chunk) => chunk is "iCCP" or "gAMA" or "cHRM" or "cICP" or "sRGB";

    private PictureMetadata With(string name, byte[] body) => (name, body.Length) switch
    {
        ("gAMA", 4) => Found with { Gamma = body },
        ("cHRM", 32) => Found with { Chromaticities = body },
        ("cICP", 4) => Found with { Cicp = body },
        ("sRGB", 1) => Found with { SrgbIntent = body },
        ("pHYs", 9) => Found with { Resolution = body },
        ("eXIf", _) => Found with { Exif = Exif.WithoutPrefix(body) },
        ("iCCP", _) => Found with { IccProfile = Content(name, body) },
        _ => Found,
    };

    private PictureMetadata WithText(string name, byte[] body)
    {
        string keyword = Encoding.Latin1.GetString(body, 0, Math.Max(0, Array.IndexOf(body, (byte)0)));
        return keyword switch
        {
            XmpKeyword when IsNew(Found.Xmp) => Found with { Xmp = Content(name, body) },
            "Raw profile type xmp" when IsNew(Found.Xmp) => Found with { Xmp = FromHex(Content(name, body)) },
            "Raw profile type exif" or "Raw profile type APP1" when IsNew(Found.Exif) =>
                Found with { Exif = Exif.WithoutPrefix(FromHex(Content(name, body))) },
            _ => Found,
        };

        bool IsNew(ReadOnlyMemory<byte> found) => found.IsEmpty && _seen.Add(keyword);
    }

    /// <summary>What follows a chunk's keyword and its other fields, inflated if need be.</summary>
    private byte[] Content(string name, ReadOnlySpan<byte> body)
    {
        body = After(body, 0);
        return (name, body.Length) switch
        {
            ("tEXt", _) => body.ToArray(),
            ("iTXt", >= 2) when body[0] == 0 => After(After(body[2..], 0), 0).ToArray(),
            ("iTXt", >= 2) => Inflate(After(After(body[2..], 0), 0)),
            ("iCCP" or "zTXt", >= 1) => Inflate(body[1..]),
            _ => [],
        };
    }

    private byte[] Inflate(ReadOnlySpan<byte> compressed)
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
        byte[] digits = new byte[text.Length];
        int count = 0;
        foreach (byte character in text)
        {
            if (char.IsAsciiHexDigit((char)character))
                digits[count++] = character;
        }
        return Convert.FromHexString(digits.AsSpan(0, count & ~1));
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, byte separator) =>
        bytes.IndexOf(separator) is >= 0 and int at ? bytes[(at + 1)..] : [];
}
