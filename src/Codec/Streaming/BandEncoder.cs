using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Streaming;

/// <summary>Codes the tiles of a band of whole strips, as often as it is asked. What no step affects is done only once.</summary>
internal sealed class BandEncoder
{
    private readonly Picture _band;
    private readonly TileGrid _grid;
    private readonly EncoderOptions _options;
    private readonly Job _job;
    private readonly CodedTile?[] _lossless;
    private readonly byte[]?[] _alpha;
    private Picture? _colour;
    private EncodedTile[]? _guides;

    public BandEncoder(Picture band, int tileSide, EncoderOptions options, Job job)
    {
        (_band, _options, _job) = (band, options, job);
        _grid = new TileGrid(band.Info.Width, band.Info.Height, tileSide);
        (_lossless, _alpha) = (new CodedTile[_grid.Count], new byte[_grid.Count][]);
    }

    /// <summary>What the lossy coder sees.</summary>
    public Picture Colour => _colour ??= HiddenColour.Fill(_band, _grid, _job);

    /// <summary>Whether the lossless tiles stand a chance of taking no more than some bytes in all.</summary>
    public bool MayFitLossless(long bytes) =>
        Enumerable.Range(0, _grid.Count).All(index => (bytes -= LeastSize.Of(_band, _grid.Tile(index), bytes)) >= 0);

    /// <param name="share">The share of the job's progress that this call is.</param>
    public CodedTile[] Lossless(double share)
    {
        var tiles = new CodedTile[_grid.Count];
        _job.For(tiles.Length, index =>
        {
            tiles[index] = LosslessTileAt(index);
            _job.Advance(share / tiles.Length);
        });
        return tiles;
    }

    /// <summary>Codes each tile lossily, or losslessly where that is no larger.</summary>
    /// <param name="encoder">Sets the step.</param>
    /// <param name="share">The share of the job's progress that this call is.</param>
    /// <param name="toll">The bytes that the first lossy tile must save besides, to pay for the lossy header.</param>
    /// <param name="guided">Whether to keep the quadtrees of the last call that was not guided, which is quicker.</param>
    public CodedTile[] Lossy(LossyEncoder encoder, double share, int toll, bool guided = false)
    {
        EncodedTile[] encoded = encoder.Encode(Colour, _grid.Side, _job, share, guided ? _guides : null);
        _guides = guided ? _guides : encoded;
        var tiles = new CodedTile[_grid.Count];
        int headerBytes = LossySetup.Write(encoder.Codebook).Length;
        var rivals = new CodedTile?[_grid.Count];
        _job.For(tiles.Length, index =>
        {
            Rectangle area = _grid.Tile(index);
            if (_band.Info.HasAlpha)
                _alpha[index] ??= LosslessTile.Encode(TileSamples.Cut(_band, area, ^1..), _options.Effort, _job.Cancellation);
            tiles[index] = new CodedTile(IsLossless: false, encoded[index].Bytes, _alpha[index]);

            // Flats that were asked for by number are stored whether they pay or not.
            long most = tiles[index].Size + headerBytes;
            if (_options.Clusters is null or 0 && LeastSize.Of(_band, area, most) <= most)
                rivals[index] = LosslessTileAt(index);
        });
        for (int index = 0; index < tiles.Length; index++)
        {
            if (rivals[index] is { } rival && rival.Size <= tiles[index].Size + toll)
                tiles[index] = rival;
            else
                toll = 0;
        }

        return tiles;
    }

    private CodedTile LosslessTileAt(int index) => _lossless[index] ??= new CodedTile(
        IsLossless: true, LosslessTile.Encode(TileSamples.Cut(_band, _grid.Tile(index), ..), _options.Effort, _job.Cancellation));
}
