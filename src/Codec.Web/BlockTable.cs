using System.Runtime.InteropServices;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Web;

/// <summary>A file's blocks as viewer/overlay.js reads them. The omk command compiles this file too.</summary>
internal static class BlockTable
{
    // Its six floats in a list that doubles as it grows, and in the copy that is returned.
    private const int BlockBytes = 3 * 6 * sizeof(float);

    /// <summary>Six floats for each block: x, y, size, flat, dimension and bits. Lossless tiles and ink have none.</summary>
    public static byte[] Of(Stream file, DecoderOptions options)
    {
        var container = new ContainerReader(file, options.OpenBudget());
        TileGrid grid = container.Header.Grid;
        if (container.Header.Lossy is null)
            return [];
        if ((long)grid.Width * grid.Height > options.MaxPixels)
            throw new OmkException($"{grid.Width}×{grid.Height} pixels are over the limit of {options.MaxPixels}");

        Codebook codebook = StoredCodebook.Read(container.Header, options.Dictionary, container.Memory);
        List<float> table = [];
        for (int tile = 0; tile < grid.Count; tile++)
        {
            if (container.ReadTile(tile) is not { HasBlocks: true, Chunk: var chunk })
                continue;
            IReadOnlyList<MappedBlock> blocks = new BlockMap(codebook, grid.Tile(tile), chunk).Blocks;
            container.Memory.Take(blocks.Count * BlockBytes, "the table of blocks");
            foreach (MappedBlock block in blocks)
            {
                Square square = block.Square;
                table.AddRange(square.X, square.Y, square.Side, block.Label, block.Dimension, block.LabelBits + block.LevelBits);
            }
        }

        return MemoryMarshal.AsBytes(CollectionsMarshal.AsSpan(table)).ToArray();
    }
}
