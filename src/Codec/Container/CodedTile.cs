namespace OmegaK.Codec.Container;

/// <summary>A tile as it lies in a file.</summary>
/// <param name="IsLossless">Whether the chunk is a lossless chunk of every channel, or a lossy one of colour.</param>
/// <param name="Chunk">The coded samples.</param>
/// <param name="Alpha">The lossless chunk of alpha that follows a lossy chunk, where the picture has alpha.</param>
internal sealed record CodedTile(bool IsLossless, byte[] Chunk, byte[]? Alpha = null)
{
    /// <summary>
    /// With one of <see cref="PrefixFeatures"/>, this size starts a prefix. It is that of an empty lossless chunk, which no
    /// encoder writes.
    /// </summary>
    public const int PrefixMark = 1;

    public const Features PrefixFeatures = Features.Screens | Features.ChunkKinds;

    /// <summary>The byte after the mark, unless it is a <see cref="ChunkKind"/>.</summary>
    public const int InkPrefix = 1, EnlargementPrefix = 2;

    /// <summary>The most that the header grows by with a file's first prefix.</summary>
    public const int FeatureBytes = 1;

    /// <summary>This very object marks a tile that a damaged file has lost.</summary>
    public static CodedTile Missing { get; } = new(IsLossless: true, []);

    /// <summary>The chunk of ink that is painted over a lossy tile.</summary>
    public byte[]? Ink { get; init; }

    /// <summary>How a lossless chunk is enlarged to fill its tile.</summary>
    public Enlargement? Enlargement { get; init; }

    /// <summary>How a lossless chunk is coded. A tile has one prefix at most, so an enlarged one is serial.</summary>
    public ChunkKind Kind { get; init; }

    /// <summary>What the header must name for the tile's prefix.</summary>
    public Features Features => Ink is not null || Enlargement is not null ? Features.Screens
        : Kind != ChunkKind.Serial ? Features.ChunkKinds : Features.None;

    public bool HasPrefix => Features != Features.None;

    /// <summary>Whether the chunk is a lossy one. Ink that covers its whole tile needs none.</summary>
    public bool HasBlocks => !IsLossless && (Ink is null || Chunk.Length > 0);

    /// <summary>The bytes that the tile takes in the file.</summary>
    public int Size => PrefixSize + CheckedWriter.NumberSize(SizeField) + Chunk.Length + AlphaSize + sizeof(uint);

    public int AlphaSize => BlockSize(Alpha?.Length);

    private int Prefix => Ink is not null ? InkPrefix : Enlargement is not null ? EnlargementPrefix : (int)Kind;

    private int PrefixSize => HasPrefix ? 2 + (Enlargement is null ? BlockSize(Ink?.Length) : Enlargement.Length) : 0;

    private int SizeField => 2 * Chunk.Length + (IsLossless ? 1 : 0);

    /// <summary>The bytes of a chunk and of its length, or none if there is no chunk.</summary>
    public static int BlockSize(int? length) => length is { } some ? CheckedWriter.NumberSize(some) + some : 0;

    public void Write(CheckedWriter writer)
    {
        if (HasPrefix)
            writer.Bytes([PrefixMark, (byte)Prefix]);
        if (Ink is not null)
            writer.Number(Ink.Length);
        Enlargement?.Write(writer);
        writer.Number(SizeField);
        if (Alpha is not null)
            writer.Number(Alpha.Length);
        writer.Bytes(Chunk);
        writer.Bytes(Alpha);
        writer.Bytes(Ink);
    }
}
