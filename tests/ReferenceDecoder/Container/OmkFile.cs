namespace OmegaK.Reference;

/// <summary>format.md, "The file": the container, checked and cut into its parts.</summary>
internal sealed class OmkFile
{
    private OmkFile(ByteReader reader)
    {
        Header = new Header(reader);
        if (Header.Has(Features.Jpeg))
        {
            Jpeg = new RepackedJpeg(reader, Header);
        }
        else
        {
            for (int y = 0; y < Header.Height; y += Header.Side)
            {
                for (int x = 0; x < Header.Width; x += Header.Side)
                    Tiles.Add(Tile.Read(reader, Header, x, y));
            }
            Attachments = Array.ConvertAll(Header.Labels, label => label.ReadBlocks(reader));
            for (int frame = 1; frame < Header.Timeline?.Frames; frame++)
                LaterFrames.Add(LaterFrame.Read(reader));
        }
        RefuseIf(!reader.AtEnd, "The file goes on after its end.");
    }

    public Header Header { get; }

    /// <summary>What a file with feature 1 has in place of all that is below.</summary>
    public RepackedJpeg? Jpeg { get; }

    public List<Tile> Tiles { get; } = [];

    public byte[][] Attachments { get; } = [];

    public List<LaterFrame> LaterFrames { get; } = [];

    public static OmkFile Read(byte[] bytes) => new(new ByteReader(bytes));
}
