namespace OmegaK.Reference;

/// <summary>format.md, "Tiles", and format-screens.md, "Prefixes": a tile's place in the picture, and its chunks.</summary>
internal sealed record Tile(int X, int Y, int Width, int Height, bool Lossless, byte[] Chunk, byte[] Alpha)
{
    /// <summary>The ink chunk, or null if the tile is not inked.</summary>
    public byte[]? Ink { get; init; }

    public Enlargement? Enlargement { get; init; }

    public ChunkKind Kind { get; init; }

    public Area Area => new(X, Y, Width, Height);

    /// <summary>Whether there is a lossy chunk. An inked tile may do without.</summary>
    public bool HasBlocks => !Lossless && (Ink is null || Chunk.Length > 0);

    public static Tile Read(ByteReader reader, Header header, int x, int y)
    {
        int size = reader.Varint();
        int? inkLength = null;
        Enlargement? enlargement = null;
        ChunkKind kind = ChunkKind.Serial;
        if (size == 1 && header.Has(Features.Prefixes | Features.Quick))
        {
            int prefix = reader.U8();
            RefuseIf(prefix is < 1 or > 5, "A tile's prefix is unknown.");
            RefuseIf(!header.Has(prefix <= 2 ? Features.Prefixes : Features.Quick), "A tile's prefix lacks its feature.");
            kind = prefix <= 2 ? ChunkKind.Serial : (ChunkKind)prefix;
            inkLength = prefix == 1 ? reader.Varint() : null;
            enlargement = prefix == 2 ? Enlargement.Read(reader) : null;
            size = reader.Varint();
        }

        bool lossless = size % 2 == 1;
        RefuseIf(!lossless && header.LossyHeader is null, "A tile is lossy in a file that is not.");
        RefuseIf(inkLength is not null && (lossless || header.Depth != 8), "An inked tile is lossless, or has 16 bits.");
        RefuseIf(enlargement is not null && !lossless, "An enlarged tile is lossy.");
        RefuseIf(kind != ChunkKind.Serial && header.LossyHeader is not null, "A lossy file has a quick chunk.");
        int alphaLength = !lossless && header.HasAlpha ? reader.Varint() : 0;
        RefuseIf(size / 2 + alphaLength + inkLength.GetValueOrDefault() > 64 * MiB, "A tile's chunks are too long.");
        (byte[] chunk, byte[] alpha) = (reader.Bytes(size / 2), reader.Bytes(alphaLength));
        byte[]? ink = inkLength is null ? null : reader.Bytes(inkLength.Value);
        reader.Checksum();

        (int width, int height) = (Min(header.Side, header.Width - x), Min(header.Side, header.Height - y));
        return new Tile(x, y, width, height, lossless, chunk, alpha) { Ink = ink, Enlargement = enlargement, Kind = kind };
    }
}
