using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>Chooses a tile's values, whether it uses copies, and its model, for <see cref="LosslessTile"/> to write.</summary>
internal static class LosslessEncoder
{
    // With so few values a channel, a tile has few colours, and the palette may pay even if nothing repeats.
    private const int PaletteBits = 5;

    /// <summary>The most that a tile takes. The fit adds the samples and their errors twice over, and their weights.</summary>
    public static long WorkingBytes(Size size, int channels)
    {
        var padded = new Size(size.Width + 2 * LabelMap.BlockSide, size.Height + 2 * LabelMap.BlockSide);
        return LosslessTile.WorkingBytes(size, channels) + 6 * TileSamples.Bytes(padded, channels);
    }

    public static byte[] Encode(TileSamples tile, int effort, CancellationToken cancellation)
    {
        ValueMap map = ValueSurvey.Choose(tile);
        TileSamples ranks = map.ToRanks(tile);
        if (ranks.Channels == 0)
            return LosslessTile.Write(map, ranks, withRepeats: false, model: null, cancellation);

        var survey = RepeatSurvey.Of(ranks);
        bool mayPay = survey.CopiesMayPay || (ranks.Channels > 1 && ranks.BitDepth <= PaletteBits);
        byte[] first = Encode(map, ranks, mayPay, effort, cancellation);
        if (!mayPay || survey.CopiesMustPay)
            return first;
        byte[] second = Encode(map, ranks, withRepeats: false, effort, cancellation);
        return second.Length <= first.Length ? second : first;
    }

    private static byte[] Encode(ValueMap map, TileSamples ranks, bool withRepeats, int effort, CancellationToken cancellation)
    {
        bool[]? isNew = withRepeats ? FindNew(ranks, cancellation) : null;
        TileModel model = new PredictorClustering(ranks, isNew, effort).Fit(cancellation);
        return LosslessTile.Write(map, ranks, withRepeats, model, cancellation);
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
