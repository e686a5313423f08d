using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Analysis;

/// <summary>Where the bytes of a real file go.</summary>
/// <param name="Psnr">Of the decoded pixels; null if they are exact.</param>
/// <param name="OwnFlats">How many flats the file stores.</param>
/// <param name="Bytes">The file's sections, with the lossy tiles split by what they code. They sum to the file's size.</param>
internal sealed record FileCosts(double? Psnr, int OwnFlats, IReadOnlyDictionary<string, long> Bytes)
{
    private const string Tiles = "tiles";

    public long Size => Bytes.Values.Sum();

    /// <summary>Encodes the picture without its EXIF and XMP, and reads the file back.</summary>
    public static FileCosts Of(Picture picture, EncoderOptions options)
    {
        using var file = new MemoryStream();
        using var reader = picture.OpenReader();
        EncodeResult result = Omk.Encode(reader, file, options with { MeasurePsnr = true, StripMetadata = true });
        file.Position = 0;
        OmkFileInfo info = Omk.Identify(file);
        var bytes = new OrderedDictionary<string, long>(info.Bytes);
        if (!info.Lossless)
        {
            file.Position = 0;
            Split(bytes, Maps(new ContainerReader(file), options.Dictionary));
        }

        return new(result.Psnr, info.OwnFlats.Count, bytes);
    }

    private static BlockMap[] Maps(ContainerReader container, FlatDictionary dictionary)
    {
        Codebook codebook = StoredCodebook.Read(container.Header, dictionary, container.Memory);
        TileGrid grid = container.Header.Grid;
        return [.. Enumerable.Range(0, grid.Count).Select(i => (Area: grid.Tile(i), Coded: container.ReadTile(i)))
            .Where(tile => tile.Coded.HasBlocks).Select(tile => new BlockMap(codebook, tile.Area, tile.Coded.Chunk))];
    }

    private static void Split(OrderedDictionary<string, long> bytes, BlockMap[] maps)
    {
        double Sum(Func<MappedBlock, double> bits) => maps.Sum(map => map.Blocks.Sum(bits));
        (string Name, double Bits)[] parts =
        [
            ("labels", Sum(block => block.LabelBits)),
            ("levels", Sum(block => block.LevelBits - block.NonZeroLevels)),
            ("signs", Sum(block => block.NonZeroLevels)),
            ("restoration", maps.Sum(map => map.FilterBits)),
        ];
        bytes.Remove(Tiles, out long left);
        foreach ((string name, double bits) in parts)
            left -= bytes[name] = Math.Min(left, (long)(bits / 8));

        // What is left holds the tiles' steps, lengths and checksums, and the range coder's last bytes.
        bytes["framing"] = left;
    }
}
