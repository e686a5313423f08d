namespace OmegaK.Reference;

/// <summary>A tile's place in the picture, and its chunks.</summary>
internal sealed record Tile(int X, int Y, int Width, int Height, bool Lossless, byte[] Chunk, byte[] Alpha);

/// <summary>format.md, "The file": the container, checked and cut into its parts.</summary>
internal sealed class OmkFile
{
    private const int MiB = 1 << 20;

    private OmkFile(ByteReader reader)
    {
        RefuseIf(reader.Bytes(4) is not [0x89, 0x4F, 0x4D, 0x4B], "The signature is wrong.");
        RefuseIf(reader.U8() != 1, "The version is not 1.");
        Width = reader.Varint();
        Height = reader.Varint();
        int layout = reader.U8();
        Channels = layout % 4 + 1;
        Depth = (layout & 4) != 0 ? 16 : 8;
        int side = ((layout >> 4) + 1) * 64;
        RefuseIf(Min(Width, Height) < 1 || Max(Width, Height) > 1_048_576, "The width or the height is beyond its limit.");
        RefuseIf((long)Width * Min(side, Height) > 1 << 26, "A row of tiles is too large.");
        if ((layout & 8) != 0)
        {
            LossyHeader = reader.Bytes(reader.Varint());
            RefuseIf(LossyHeader.Length > 16 * MiB, "The lossy header is too long.");
        }
        Sections.Check(reader);
        HeaderLength = reader.Position;
        reader.Checksum(place: 0);

        for (int y = 0; y < Height; y += side)
        {
            for (int x = 0; x < Width; x += side)
            {
                Tiles.Add(ReadTile(reader, x, y, side));
                reader.Checksum(place: Tiles.Count);
            }
        }
        RefuseIf(!reader.AtEnd, "The file goes on after its last tile.");
    }

    public int Width { get; }

    public int Height { get; }

    public int Channels { get; }

    public int Depth { get; }

    public bool HasAlpha => Channels % 2 == 0;

    /// <summary>Null unless the file is lossy.</summary>
    public byte[]? LossyHeader { get; }

    /// <summary>The bytes before the first checksum.</summary>
    public int HeaderLength { get; }

    public List<Tile> Tiles { get; } = [];

    public static OmkFile Read(byte[] bytes) => new(new ByteReader(bytes));

    private Tile ReadTile(ByteReader reader, int x, int y, int side)
    {
        int size = reader.Varint();
        bool lossless = size % 2 == 1;
        RefuseIf(!lossless && LossyHeader is null, "A tile is lossy in a file that is not.");
        int alphaLength = !lossless && HasAlpha ? reader.Varint() : 0;
        RefuseIf(size / 2 + alphaLength > 64 * MiB, "A tile's chunks are too long.");
        byte[] chunk = reader.Bytes(size / 2);
        return new Tile(x, y, Min(side, Width - x), Min(side, Height - y), lossless, chunk, reader.Bytes(alphaLength));
    }
}
