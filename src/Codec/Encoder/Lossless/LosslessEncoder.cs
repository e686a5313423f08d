using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>Chooses a tile's kind of chunk, its values, whether it uses copies, and its model.</summary>
internal static class LosslessEncoder
{
    // With so few values a channel, a tile has few colours, and the palette may pay even if nothing repeats.
    private const int PaletteBits = 5;

    // A smaller tile is soon coded a sample at a time, and would not repay the lanes' states, or the fixed tables.
    private const int FewestToMix = 1 << 15, FewestToFix = 1 << 12;

    // Runs that take more than a byte for so many pixels are mostly new pixels, which a predictor may code better.
    private const int PixelsPerRunByte = 6;

    // The quickest effort looks at one band of so many rows in each so many.
    private const int BandRows = 16, BandSpacing = 128;

    /// <summary>The most that a tile takes. The fit adds the samples and their errors, their weights, and the symbols.</summary>
    public static long WorkingBytes(Size size, int channels)
    {
        var padded = new Size(size.Width + 2 * LabelMap.BlockSide, size.Height + 2 * LabelMap.BlockSide);
        long fit = 4 * TileSamples.Bytes(padded, channels);
        return LosslessTile.WorkingBytes(size, channels) + fit + SkewedTile.SymbolBytes(size, channels);
    }

    public static bool SuitsKinds(Size size, int effort) => size.Width * size.Height >= (effort == 1 ? FewestToFix : FewestToMix);

    /// <param name="anyKind">Whether the chunk may be of a kind that format 1 does not have.</param>
    public static CodedTile Encode(TileSamples tile, int effort, bool anyKind, CancellationToken cancellation)
    {
        anyKind &= SuitsKinds(new(tile.Width, tile.Height), effort);
        if (anyKind && effort == 1)
            return EncodeQuickly(tile, cancellation);
        ValueMap map = ValueSurvey.Choose(tile);
        TileSamples ranks = map.ToRanks(tile);
        if (ranks.Channels == 0)
            return Tile(ChunkKind.Serial, LosslessTile.Write(map, ranks, withRepeats: false, model: null, cancellation));

        CodedTile Predicted(bool withRepeats)
        {
            bool[]? isNew = withRepeats ? FindNew(ranks, cancellation) : null;
            TileModel model = new PredictorClustering(ranks, isNew, effort).Fit(cancellation);
            return anyKind && !withRepeats
                ? Tile(ChunkKind.Mixed, SkewedTile.Write(map, ranks, model, isFixed: false, cancellation))
                : Tile(ChunkKind.Serial, LosslessTile.Write(map, ranks, withRepeats, model, cancellation));
        }

        var survey = RepeatSurvey.Of(ranks);
        bool mayPay = survey.CopiesMayPay || (ranks.Channels > 1 && ranks.BitDepth <= PaletteBits);
        CodedTile first = Predicted(mayPay);
        return !mayPay || survey.CopiesMustPay ? first : Smaller(Predicted(withRepeats: false), first);
    }

    private static CodedTile EncodeQuickly(TileSamples tile, CancellationToken cancellation)
    {
        CodedTile? runs = RepeatSurvey.Of(Bands(tile)).CopiesMayPay
            ? Tile(ChunkKind.Runs, new RunSearch(tile).Encode(cancellation))
            : null;
        if (runs is not null && runs.Size * PixelsPerRunByte < tile.Width * tile.Height)
            return runs;
        ValueMap map = ValueSurvey.Choose(tile);
        TileSamples ranks = map.ToRanks(tile);
        TileModel fit = new PredictorClustering(Bands(ranks), isNew: null, effort: 1).Fit(cancellation);
        TileModel model = fit with { Labels = new(tile.Width, tile.Height) };
        CodedTile predicted = Tile(ChunkKind.Fixed, SkewedTile.Write(map, ranks, model, isFixed: true, cancellation));
        return Smaller(predicted, runs ?? predicted);
    }

    private static CodedTile Tile(ChunkKind kind, byte[] chunk) => new(IsLossless: true, chunk) { Kind = kind };

    private static CodedTile Smaller(CodedTile one, CodedTile other) => one.Size <= other.Size ? one : other;

    private static TileSamples Bands(TileSamples tile)
    {
        int spacing = Math.Clamp(tile.Height / 2, BandRows, BandSpacing);
        int[] rows = [.. Enumerable.Range(0, tile.Height).Where(y => (y + spacing / 2 + BandRows / 2) % spacing < BandRows)];
        var bands = new TileSamples(tile.Width, rows.Length, tile.Channels, tile.BitDepth);
        for (int i = 0; i < rows.Length; i++)
            tile.Row(rows[i]).CopyTo(bands.Row(i));
        return bands;
    }

    /// <summary>For each sample of a tile, whether it will be coded as new.</summary>
    private static bool[] FindNew(TileSamples tile, CancellationToken cancellation)
    {
        var repeats = new Repeats(tile.Width, tile.Height);
        var marker = new Marker(tile);
        var counter = default(BitCounter);
        for (int y = 0; y < tile.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            repeats.CodeRow(ref counter, tile, y, marker);
        }

        return marker.IsNew;
    }

    private sealed class Marker(TileSamples tile) : INewSamples
    {
        public bool[] IsNew { get; } = new bool[tile.Values.Length];

        public int Code<TCoder>(ref TCoder coder, int x, int y, int channel, int value) where TCoder : struct, ISymbolCoder
        {
            IsNew[(y * tile.Width + x) * tile.Channels + channel] = true;
            return value;
        }

        public void Skip(int x, int y, int channel, int value) { }
    }
}
