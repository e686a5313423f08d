using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Lossless;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Bands;

/// <summary>What a band codes exactly: its lossless tiles, and the alpha of its lossy ones. Each is coded only once.</summary>
internal sealed class ExactTiles(Picture band, TileGrid grid, EncoderOptions options, Job job)
{
    // A larger chunk of pixel art is sure to be smaller than that of the whole tile, which is then not tried.
    private const int SureBytes = 2000;

    private readonly CodedTile?[] _tiles = new CodedTile[grid.Count];
    private readonly byte[]?[] _alpha = new byte[grid.Count][];

    /// <summary>The features that the prefixes of a file's tiles may need.</summary>
    public static Features Prefixes(TileGrid grid, EncoderOptions options) => (options.UsesPrefixes ? Features.Screens : 0)
        | (UsesKinds(options) && LosslessEncoder.SuitsKinds(grid.Largest, options.Effort) ? Features.ChunkKinds : 0);

    public CodedTile Tile(int index) => _tiles[index] ??= EncodeTile(grid.Tile(index));

    /// <returns>Null if the picture has no alpha.</returns>
    public byte[]? Alpha(int index) =>
        band.Info.HasAlpha ? _alpha[index] ??= Encode(band, grid.Tile(index), ^1.., anyKind: false).Chunk : null;

    /// <inheritdoc cref="LeastSize.Of"/>
    public long LeastBytes(int index, long enough) => Shrink(grid.Tile(index)) is ({ } small, _)
        ? LeastSize.Of(small, small.Bounds, enough)
        : LeastSize.Of(band, grid.Tile(index), enough);

    // The lossless tiles of a lossy file are drawings, where only size counts, and its header would have to wait for them.
    private static bool UsesKinds(EncoderOptions options) => options is { Target.Kind: TargetKind.Lossless, FormatVersion: > 1 };

    private (Picture, Enlargement)? Shrink(Rectangle area) =>
        options is { UsesPrefixes: true, FormatVersion: > 1 } && PixelArt.Find(band, area) is { } enlargement
            ? (PixelArt.Shrink(band, area, enlargement), enlargement)
            : null;

    private CodedTile EncodeTile(Rectangle area)
    {
        CodedTile Whole() => Encode(band, area, .., UsesKinds(options));
        if (Shrink(area) is not ({ } small, { } enlargement))
            return Whole();
        CodedTile tile = Encode(small, small.Bounds, .., anyKind: false) with { Enlargement = enlargement };
        return tile.Size < SureBytes && Whole() is var whole && whole.Size <= tile.Size + CodedTile.FeatureBytes ? whole : tile;
    }

    private CodedTile Encode(Picture picture, Rectangle area, Range channels, bool anyKind)
    {
        int count = channels.GetOffsetAndLength(picture.Info.Channels).Length;
        using MemoryLease working = job.Memory.Take(LosslessEncoder.WorkingBytes(area.Size, count), "coding a lossless tile");
        return LosslessEncoder.Encode(TileSamples.Cut(picture, area, channels), options.Effort, anyKind, job.Cancellation);
    }
}
