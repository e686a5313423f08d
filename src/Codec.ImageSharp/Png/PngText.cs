using System.IO.Compression;
using System.Text;
using System.Text.Unicode;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>The chunks that start with a keyword: tEXt, zTXt, iTXt and iCCP.</summary>
internal static class PngText
{
    private const string CommentKeyword = "Comment";

    public static string KeywordOf(ReadOnlySpan<byte> body) =>
        Encoding.Latin1.GetString(body[..Math.Max(0, body.IndexOf((byte)0))]);

    /// <summary>What follows a chunk's keyword and other fields, inflated if need be; null if its stream is damaged.</summary>
    /// <param name="maxBytes">Inflating stops soon after this many.</param>
    public static byte[]? Content(string name, ReadOnlySpan<byte> body, long maxBytes, ByteSource source)
    {
        body = After(body, 0);
        return (name, body.Length) switch
        {
            ("tEXt", _) => body.ToArray(),
            ("iTXt", >= 2) when body[0] == 0 => After(After(body[2..], 0), 0).ToArray(),
            ("iTXt", >= 2) => Inflate(After(After(body[2..], 0), 0), maxBytes, source),
            ("iCCP" or "zTXt", >= 1) => Inflate(body[1..], maxBytes, source),
            _ => null,
        };
    }

    /// <summary>A comment as a chunk, in UTF-8 if it can be that and else in Latin-1. Null for one that is not text.</summary>
    public static Extra? OfComment(ReadOnlySpan<byte> comment)
    {
        comment = comment.TrimEnd((byte)0);
        byte[] keyword = [.. Encoding.ASCII.GetBytes(CommentKeyword), 0];
        return comment.Contains((byte)0) ? null
            : Ascii.IsValid(comment) || !Utf8.IsValid(comment) ? new(ExtraKind.PngChunk, "tEXt", (byte[])[.. keyword, .. comment])
            : new(ExtraKind.PngChunk, "iTXt", (byte[])[.. keyword, 0, 0, 0, 0, .. comment]);
    }

    /// <summary>Whether a chunk is just what its text would become as a comment, so that any format can have it.</summary>
    public static bool IsPlainComment(Extra chunk, ReadOnlySpan<byte> text) => KeywordOf(chunk.Body.Span) == CommentKeyword
        && OfComment(text) is { } comment && comment.Name == chunk.Name && comment.Body.Span.SequenceEqual(chunk.Body.Span);

    /// <summary>ImageMagick's form for what has no chunk: an empty line, a name, a length, then lines of hexadecimal.</summary>
    public static byte[] FromHex(ReadOnlySpan<byte> text)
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

    /// <summary>The body of a zTXt chunk in that form.</summary>
    public static byte[] ToHex(string name, ReadOnlySpan<byte> content)
    {
        const int LineLength = 72;
        string lines = string.Join('\n', Convert.ToHexStringLower(content).Chunk(LineLength).Select(line => new string(line)));
        byte[] text = Encoding.ASCII.GetBytes($"\n{name}\n{content.Length,8}\n{lines}\n");
        return [.. Encoding.ASCII.GetBytes($"Raw profile type {name}"), 0, 0, .. Deflate.Compress(text)];
    }

    private static byte[]? Inflate(ReadOnlySpan<byte> compressed, long maxBytes, ByteSource source)
    {
        using var inflater = new ZLibStream(new UnendingStream(compressed.ToArray()), CompressionMode.Decompress);
        using var content = new MemoryStream();
        Span<byte> buffer = stackalloc byte[4096];
        while (content.Length <= maxBytes)
        {
            if (Deflate.TryRead(inflater, buffer) is not int count)
                return null;
            content.Write(buffer[..count]);
            source.Memory.Check(2 * content.Length, "the metadata");
            if (count < buffer.Length)
                break;
        }
        return content.ToArray();
    }

    private static ReadOnlySpan<byte> After(ReadOnlySpan<byte> bytes, byte separator) =>
        bytes.IndexOf(separator) is >= 0 and int at ? bytes[(at + 1)..] : [];
}
