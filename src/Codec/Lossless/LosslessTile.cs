using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes a tile's samples exactly, as one range-coded stream that depends on no other tile.</summary>
internal static class LosslessTile
{
    public static byte[] Encode(TileSamples tile, int effort, CancellationToken cancellation)
    {
        var map = ValueMap.Choose(tile);
        TileSamples ranks = map.ToRanks(tile);
        if (ranks.Channels == 0)
            return Encode(map, ranks, withRepeats: false, effort, cancellation);

        var survey = RepeatSurvey.Of(ranks);
        byte[] first = Encode(map, ranks, survey.CopiesMayPay, effort, cancellation);
        if (!survey.CopiesMayPay || survey.CopiesMustPay)
            return first;
        byte[] second = Encode(map, ranks, withRepeats: false, effort, cancellation);
        return second.Length <= first.Length ? second : first;
    }

    public static void Decode(ReadOnlyMemory<byte> chunk, TileSamples tile, CancellationToken cancellation)
    {
        var decoder = new RangeDecoder(chunk);
        var map = new ValueMap(tile.Channels, tile.BitDepth);
        map.Code(ref decoder);
        var ranks = new TileSamples(tile.Width, tile.Height, map.CodedChannels.Length, map.RankBits);
        if (ranks.Channels > 0)
            CodeRanks(ref decoder, ranks, withRepeats: false, null, cancellation);
        map.FromRanks(ranks, tile);
    }

    private static byte[] Encode(ValueMap map, TileSamples ranks, bool withRepeats, int effort, CancellationToken cancellation)
    {
        var encoder = new RangeEncoder();
        map.Code(ref encoder);
        if (ranks.Channels > 0)
        {
            bool[]? isNew = withRepeats ? Repeats.FindNew(ranks, cancellation) : null;
            TileModel model = new PredictorClustering(ranks, isNew, effort).Fit(cancellation);
            CodeRanks(ref encoder, ranks, withRepeats, model, cancellation);
        }

        return encoder.Finish();
    }

    private static void CodeRanks<TCoder>(
        ref TCoder coder, TileSamples ranks, bool withRepeats, TileModel? model, CancellationToken cancellation)
        where TCoder : struct, ISymbolCoder
    {
        Repeats? repeats = coder.Bits(1, withRepeats ? 1 : 0) == 1 ? new(ranks.Width, ranks.Height) : null;
        var predicted = PredictedSamples.Begin(ref coder, ranks, model);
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
