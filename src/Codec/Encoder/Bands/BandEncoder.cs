using System.Drawing;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Ink;
using OmegaK.Codec.Encoder.Lossless;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Bands;

/// <summary>Codes the tiles of a band of whole strips, as often as it is asked. What no step affects is done only once.</summary>
internal sealed class BandEncoder
{
    // For each pixel. It holds a level for every other pixel, in lists that double as they grow.
    private const int PlanBytes = 2;

    private readonly Picture _band;
    private readonly TileGrid _grid;
    private readonly EncoderOptions _options;
    private readonly Job _job;
    private readonly ExactTiles _exact;
    private readonly ConditionalWeakTable<LossyEncoder, EncodedTile[]> _searched = [];
    private Picture? _filled, _colour;
    private EncodedTile?[]? _guides;

    public BandEncoder(Picture band, int tileSide, EncoderOptions options, Job job)
    {
        (_band, _options, _job) = (options.Form.Stored(band), options, job);
        _grid = new TileGrid(band.Info.Width, band.Info.Height, tileSide);
        _exact = new(_band, _grid, options, job);
        Ink = new BandInk(_band, _grid, options, job).For;

        // Flats that were asked for by number are stored whether they pay or not.
        TriesLossless = options.Clusters is null or 0;
    }

    /// <summary>Whether <see cref="Lossy"/> may code a tile losslessly, or with ink.</summary>
    public bool TriesLossless { get; init; }

    /// <summary>See <see cref="BandInk.For"/>. A part shares the ink of its band.</summary>
    private Func<LossyEncoder, bool, InkedTile?[]> Ink { get; init; }

    /// <summary>The stored channels, with the colour that alpha hides filled in.</summary>
    public Picture Filled => _filled ??= HiddenColour.Fill(_band, _grid, _job);

    /// <summary>What the lossy coder sees.</summary>
    public Picture Colour => _colour ??= _options.Form.Curve?.ToCoded(Filled) ?? Filled;

    /// <summary>How many times larger the differences in <see cref="Colour"/> look than those of sRGB.</summary>
    public float Gain => (float)_options.Form.Gain;

    /// <summary>
    /// About what is kept beside a band: its coded tiles, which may be as large, the plans of its blocks or the masks of its ink,
    /// and its colour where alpha hides some.
    /// </summary>
    public static long Bytes(PictureInfo band) =>
        band.Bytes * (band.HasAlpha ? 2 : 1) + (long)PlanBytes * band.Width * band.Height;

    /// <summary>The most that one more thread adds: two tiles of the band, and the work on them.</summary>
    public static long BytesPerThread(FileHeader header)
    {
        Size size = header.Grid.Largest;
        PictureInfo tile = header.Info with { Width = size.Width, Height = size.Height };
        long work = Math.Max(2 * TileSearch.Bytes(size), LosslessEncoder.WorkingBytes(size, tile.Channels));
        work = Math.Max(work, InkEncoder.WorkingBytes(size));
        return 2 * (tile.Bytes + Bytes(tile)) + work;
    }

    /// <summary>Whether any tile of a strip may be worth a prefix.</summary>
    public static bool LooksDrawn(Picture strip, int tileSide, EncoderOptions options)
    {
        bool isLossless = options.Target.Kind == TargetKind.Lossless;
        var grid = new TileGrid(strip.Info.Width, strip.Info.Height, tileSide);
        return Enumerable.Range(0, grid.Count).Select(grid.Tile)
            .Any(tile => PixelArt.Find(strip, tile) is not null || (!isLossless && DrawnTest.Passes(strip, tile)));
    }

    /// <summary>Whether ink takes part in most of the band.</summary>
    public bool IsMostlyInked(LossyEncoder encoder) =>
        2L * InkFor(encoder).Select((ink, index) => ink is { IsSure: true } ? _grid.Tile(index) : default)
            .Sum(area => (long)area.Width * area.Height) > (long)_grid.Width * _grid.Height;

    /// <summary>An encoder of some whole tiles of the band.</summary>
    public BandEncoder Part(Rectangle area) => area == _grid.Bounds ? this : new(_band.Cut(area), _grid.Side, _options, _job)
    {
        Ink = (encoder, guided) => [.. _grid.TilesUnder(area).Select(index => Ink(encoder, guided)[index])],
    };

    /// <summary>The lossy coder's full search. It is kept, as own flats are tried before they are used.</summary>
    public EncodedTile[] Search(LossyEncoder encoder, double share)
    {
        if (_searched.TryGetValue(encoder, out EncodedTile[]? tiles))
            _job.Advance(share);
        else
            _searched.Add(encoder, tiles = encoder.Encode(Colour, _grid.Side, _job, share));
        return tiles;
    }

    /// <summary>Whether the lossless tiles stand a chance of taking no more than some bytes in all.</summary>
    public bool MayFitLossless(long bytes) =>
        Enumerable.Range(0, _grid.Count).All(index => (bytes -= _exact.LeastBytes(index, bytes)) >= 0);

    /// <param name="share">The share of the job's progress that this call is.</param>
    public CodedTile[] Lossless(double share)
    {
        var tiles = new CodedTile[_grid.Count];
        _job.For(tiles.Length, index =>
        {
            tiles[index] = _exact.Tile(index);
            _job.Advance(share / tiles.Length);
        });
        return tiles;
    }

    /// <summary>Codes each tile lossily, or losslessly where that is no larger.</summary>
    /// <param name="encoder">Sets the step.</param>
    /// <param name="share">The share of the job's progress that this call is.</param>
    /// <param name="toll">The bytes that the first lossy tile must save besides, to pay for the lossy header.</param>
    /// <param name="guided">Whether to keep the quadtrees of the last call that was not guided, which is quicker.</param>
    /// <param name="rival">Another encoder of the same codebook, whose tiles are taken where they are smaller.</param>
    public CodedTile[] Lossy(LossyEncoder encoder, double share, int toll, bool guided = false, LossyEncoder? rival = null)
    {
        InkedTile?[] inks = InkFor(encoder, guided);
        EncodedTile?[] encoded = guided ? Search(Reviser(encoder), inks, share, _guides) : Search(encoder, inks, share);
        _guides = guided ? _guides : encoded;
        if (rival is not null)
        {
            encoded = [.. encoded.Zip(
                Search(rival, inks, 0), (one, other) => one?.Bytes.Length <= other?.Bytes.Length ? one : other)];
        }

        EncodedTile?[] bare = encoder.Encode(
            _grid, index => inks[index] is { IsSure: false } ? encoder.Cut(Colour, _grid.Tile(index)) : null, _job, 0, null);

        // Own flats have been weighed against lossless tiles as a whole, so no one tile has to pay for them.
        toll = Math.Max(toll - encoder.Codebook.Own.Section.Length, 0);
        var tiles = new CodedTile[_grid.Count];
        var rivals = new CodedTile?[_grid.Count];
        _job.For(tiles.Length, index =>
        {
            tiles[index] = BandInk.Join(inks[index], encoded[index], bare[index]) with { Alpha = _exact.Alpha(index) };
            long most = tiles[index].Size + LossyHeader.Length + CodedTile.FeatureBytes + (_options.Form.Curve?.Size ?? 0);
            if (TriesLossless && _exact.LeastBytes(index, most) <= most)
                rivals[index] = _exact.Tile(index);
        });
        for (int index = 0; index < tiles.Length; index++)
        {
            int size = tiles[index].Size + (tiles[index].HasPrefix ? CodedTile.FeatureBytes : 0);
            if (rivals[index] is { } exact && exact.Size <= size + toll)
                tiles[index] = exact;
            else
                toll = 0;
        }

        return tiles;
    }

    // A block's old flat is one finalist. One rival wins back nearly all that a full search would; with none, 3 to 10% is lost.
    private static LossyEncoder Reviser(LossyEncoder encoder)
    {
        SearchSettings full = encoder.Settings;
        var half = full with { Candidates = Math.Max(full.Candidates / 2, 4), Finalists = Math.Max(full.Finalists / 2, 2) };
        return new(encoder.Codebook, half);
    }

    private InkedTile?[] InkFor(LossyEncoder encoder, bool guided = false) =>
        TriesLossless && _options is { UsesPrefixes: true, Form.Curve: null }
            ? Ink(encoder, guided)
            : new InkedTile?[_grid.Count];

    /// <summary>Searches what ink leaves of each tile.</summary>
    private EncodedTile?[] Search(LossyEncoder encoder, InkedTile?[] inks, double share, EncodedTile?[]? guides = null)
    {
        Picture colour = Colour;
        TileSource? Source(int index) => inks[index] is { } ink
            ? BandInk.Under(ink, colour, _grid.Tile(index), encoder.Codebook.Header)
            : encoder.Cut(colour, _grid.Tile(index));
        if (guides is null && Array.TrueForAll(inks, ink => ink is null))
            return Search(encoder, share);
        return encoder.Encode(_grid, Source, _job, share, guides);
    }
}
