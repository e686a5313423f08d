using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes a tile's samples exactly, as one range-coded stream that depends on no other tile.</summary>
internal static class LosslessTile
{
    /// <summary>The most memory that coding a tile works in, its samples included.</summary>
    public static long WorkingBytes(Size size, int channels)
    {
        // A channel's logits, its list of values and its last rows take less than this, whatever the tile's size.
        const int ChannelBytes = 1 << 20;
        return 2 * TileSamples.Bytes(size, channels) + channels * ChannelBytes + Repeats.Bytes(size.Width * size.Height);
    }

    /// <param name="map">The values that the tile uses.</param>
    /// <param name="ranks">Its samples under that map.</param>
    /// <param name="withRepeats">Whether pixels may be coded as copies.</param>
    /// <param name="model">What predicts the others. Null if no channel is left to code.</param>
    public static byte[] Write(
        ValueMap map, TileSamples ranks, bool withRepeats, TileModel? model, CancellationToken cancellation)
    {
        var encoder = new RangeEncoder();
        map.Code(ref encoder);
        CodeRanks(ref encoder, ranks, withRepeats, model, loan: null, cancellation);
        return encoder.Finish();
    }

    public static void Decode(ReadOnlyMemory<byte> chunk, TileSamples tile, Loan loan, CancellationToken cancellation)
    {
        var decoder = new RangeDecoder(chunk);
        var map = new ValueMap(new int[tile.Channels][], tile.BitDepth);
        map.Code(ref decoder);
        var ranks = TileSamples.Borrow(loan, tile.Width, tile.Height, map.CodedChannels.Length, map.RankBits);
        CodeRanks(ref decoder, ranks, withRepeats: false, null, loan, cancellation);
        map.FromRanks(ranks, tile);
    }

    private static void CodeRanks<TCoder>(
        ref TCoder coder, TileSamples ranks, bool withRepeats, TileModel? model, Loan? loan, CancellationToken cancellation)
        where TCoder : struct, ISymbolCoder
    {
        if (ranks.Channels == 0)
            return;
        Repeats? repeats = coder.Bits(1, withRepeats ? 1 : 0) == 1 ? new(ranks.Width, ranks.Height, loan) : null;
        var predicted = PredictedSamples.Begin(ref coder, ranks, model, loan);
        for (int y = 0; y < ranks.Height; y++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (repeats is null)
                predicted.CodeRow(ref coder, ranks, y);
            else
                repeats.CodeRow(ref coder, ranks, y, predicted);
            predicted.EndRow(y);
        }
    }
}
