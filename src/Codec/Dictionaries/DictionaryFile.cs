using System.Buffers.Binary;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Dictionaries;

/// <summary>What wraps a dictionary's body: a header, and in version 2 perhaps DEFLATE, of a difference from a parent.</summary>
internal static class DictionaryFile
{
    public const int LatestVersion = 2;

    /// <summary>The most bytes of a file, and of its body.</summary>
    public const int MaxLength = 32_000_000;

    // The header's words. The id is the body's checksum. A body that lies as it is has no parent, and a packed length of 0.
    private const int VersionAt = 4, IdAt = 8, PackedLengthAt = 12, ParentAt = 16;
    private const int FirstHeaderLength = 12, HeaderLength = 20;

    public static ReadOnlySpan<byte> Magic => "omkD"u8;

    public static (int Version, uint Id, ReadOnlyMemory<byte> Body) Open(ReadOnlyMemory<byte> file, bool verify)
    {
        if (file.Length < HeaderLength || !file.Span.StartsWith(Magic))
            throw new OmkException("not an omk dictionary");
        uint version = Word(file, VersionAt), id = Word(file, IdAt);
        if (version is < 1 or > LatestVersion)
            throw new OmkException($"the dictionary is of version {version}, and this omk reads versions 1 and {LatestVersion}");
        ReadOnlyMemory<byte> body = version == 1 ? file[FirstHeaderLength..]
            : (Word(file, PackedLengthAt) | Word(file, ParentAt)) == 0 ? file[HeaderLength..]
            : Unpack(file);
        return !verify || id == Crc32.HashToUInt32(body.Span)
            ? ((int)version, id, body)
            : throw new OmkException("the dictionary is damaged: its checksum does not match");
    }

    /// <summary>A file that is read in place, which is quickest.</summary>
    public static byte[] Plain(ReadOnlySpan<byte> body) => [.. Header(body, 0, 0), .. body];

    /// <summary>The smaller of a body packed alone, and packed as its difference from a built-in dictionary.</summary>
    public static byte[] Packed(ReadOnlySpan<byte> body, DictionaryContent? parent = null)
    {
        byte[] alone = [.. Header(body, body.Length, 0), .. RawDeflate.CompressNumbers(body)];
        if (parent?.Body.Length != body.Length)
            return alone;
        byte[] difference = body.ToArray();
        Add(difference, parent.Body.Span, sign: -1);
        byte[] child = [.. Header(body, body.Length, parent.Id), .. RawDeflate.CompressNumbers(difference)];
        return child.Length < alone.Length ? child : alone;
    }

    /// <summary>The id of the built-in dictionary that a file cannot be opened without, if any.</summary>
    public static uint? ParentOf(ReadOnlyMemory<byte> file) =>
        file.Length >= HeaderLength && Word(file, VersionAt) == LatestVersion && Word(file, ParentAt) is not 0 and var id
            ? id
            : null;

    private static byte[] Header(ReadOnlySpan<byte> body, int packedLength, uint parent) =>
        [.. Magic, .. MemoryMarshal.AsBytes<uint>([LatestVersion, Crc32.HashToUInt32(body), (uint)packedLength, parent])];

    private static uint Word(ReadOnlyMemory<byte> file, int at) => BinaryPrimitives.ReadUInt32LittleEndian(file.Span[at..]);

    private static byte[] Unpack(ReadOnlyMemory<byte> file)
    {
        uint length = Word(file, PackedLengthAt);
        DictionaryContent? parent = ParentOf(file) is not { } id ? null
            : BuiltInDictionary.Find(id)?.Content
                ?? throw new OmkException($"the dictionary needs a parent, {id:x8}, that this omk lacks");
        if (length > MaxLength || (parent is not null && parent.Body.Length != length))
            throw new OmkException($"the dictionary is damaged: it claims {length} bytes");
        try
        {
            byte[] body = RawDeflate.Expand(file[HeaderLength..].ToArray(), (int)length);
            if (parent is not null)
                Add(body, parent.Body.Span, sign: 1);
            return body;
        }
        catch (Exception failure) when (failure is InvalidDataException or EndOfStreamException)
        {
            throw new OmkException("the dictionary is damaged or cut short");
        }
    }

    private static void Add(Span<byte> bytes, ReadOnlySpan<byte> others, int sign)
    {
        for (int i = 0; i < bytes.Length; i++)
            bytes[i] += (byte)(sign * others[i]);
    }
}
