using System.Buffers.Binary;
using System.IO.Hashing;

namespace OmegaK.Codec.Dictionaries;

/// <summary>The parts of a dictionary file, read in place.</summary>
internal sealed class DictionaryContent
{
    public const int Version = 1;

    /// <summary>The magic number, the version, and the checksum of all that follows.</summary>
    public const int HeaderLength = 12;

    /// <summary>Room for the most flats of every size.</summary>
    public const int MaxLength = 32_000_000;

    public DictionaryContent(ReadOnlyMemory<byte> bytes, bool verify)
    {
        if (bytes.Length < HeaderLength || !bytes.Span.StartsWith(Magic))
            throw new OmkException("not an omk dictionary");
        uint version = BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[4..]);
        if (version != Version)
            throw new OmkException($"the dictionary is of version {version}, and this omk reads version {Version}");
        Bytes = bytes;
        Id = BinaryPrimitives.ReadUInt32LittleEndian(bytes.Span[8..]);
        if (verify && Id != Crc32.HashToUInt32(bytes.Span[HeaderLength..]))
            throw new OmkException("the dictionary is damaged: its checksum does not match");

        var reader = new DictionaryReader(bytes[HeaderLength..]);
        int[] counts = new int[Shape.Axes.Count];
        for (int scale = 0; scale < counts.Length; scale++)
            counts[scale] = reader.Count(1, FlatFamily.MaxFlats, "flats");
        ZeroShares = reader.Take<ushort>(Shape.LevelDecisions);
        Families = new FlatFamily[counts.Length];
        for (int scale = 0; scale < counts.Length; scale++)
            Families[scale] = new FlatFamily(reader, Shape, scale, counts);
        Restoration = new Convolution[reader.Count(Convolution.MinLayers, Convolution.MaxLayers, "restoration layers")];
        for (int layer = 0; layer < Restoration.Length; layer++)
            Restoration[layer] = new Convolution(reader);
        if (!reader.AtEnd)
            throw new OmkException("the dictionary is damaged: it has bytes after its end");
    }

    public static ReadOnlySpan<byte> Magic => "omkD"u8;

    public ReadOnlyMemory<byte> Bytes { get; }

    public uint Id { get; }

    public DictionaryShape Shape { get; } = DictionaryShape.Version1;

    /// <summary>The starting probabilities of the decisions that code levels.</summary>
    public Stored<ushort> ZeroShares { get; }

    /// <summary>By scale.</summary>
    public FlatFamily[] Families { get; }

    public Convolution[] Restoration { get; }
}
