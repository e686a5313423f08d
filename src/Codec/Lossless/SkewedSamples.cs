using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes a tile's samples a <see cref="Front"/> at a time: labels, forecast, symbols, remainders.</summary>
internal sealed class SkewedSamples
{
    private readonly SkewedCanvas _canvas;
    private readonly TileSamples _tile;
    private readonly TileModel _model;
    private readonly LabelMap? _givenLabels;
    private readonly SkewedChannel[] _channels;
    private readonly int _height, _centreSymbol;

    /// <param name="tile">An encoder's whole tile, which comes with its labels, or else room for one strip.</param>
    /// <param name="places">Which of its channels each coded one is.</param>
    /// <param name="symbols">How many bins there are around a prediction.</param>
    /// <param name="coderOf">Makes what codes a channel's symbols.</param>
    public SkewedSamples(
        TileSamples tile, int height, int[] places, int bitDepth, TileModel model, LabelMap? givenLabels,
        int symbols, Func<SkewedCanvas, int, IFrontCoder> coderOf, Loan? loan = null)
    {
        (_tile, _height, _model, _givenLabels, _centreSymbol) = (tile, height, model, givenLabels, symbols / 2 - 1);
        _canvas = new(tile.Width, places.Length, bitDepth, Surroundings.ErrorBits(bitDepth), symbols, loan);
        Predictors firstRow = Predictors.FromTheLeft(places.Length);
        _channels = [.. places.Select((place, channel) => new SkewedChannel(
            place,
            Pair(places.Length, [.. Windows(model.Predictors, channel), .. Windows(firstRow, channel)]),
            Pair(places.Length, [model.Spreads[channel].Weights]),
            model.Spreads[channel].Floor,
            coderOf(_canvas, channel),
            new(symbols, bitDepth)))];
    }

    public static int Fronts(int width, int height, int channels) =>
        SkewedCanvas.Steps(width) * ((height + Front.Lanes - 1) / Front.Lanes) * channels;

    public void CodeStrip<TCoder>(ref TCoder coder, int top) where TCoder : struct, ISymbolCoder
    {
        for (int step = 0; step < SkewedCanvas.Steps(_tile.Width); step++)
            CodeStep(ref coder, SkewedCanvas.FirstStep + step, top);
    }

    private static IEnumerable<short[]> Windows(Predictors predictors, int channel) =>
        Enumerable.Range(0, predictors.Count).Select(label => predictors[label, channel].ToArray());

    // A cell holds two neighbours in a row, and one whose weights are all zero is passed over.
    private LaneWeights Pair(int channels, short[][] windows)
    {
        List<Tap> taps = [.. Neighbourhood.Taps(channels, int.MaxValue)
            .Where(tap => windows.Any(window => window[tap.Lane] != 0)).OrderByDescending(tap => tap.Dx)];
        List<(Tap Right, int Left)> pairs = [];
        while (taps is [var right, ..])
        {
            int left = taps.FindIndex(tap => (tap.Dx + 1, tap.Dy, tap.Channel) == (right.Dx, right.Dy, right.Channel));
            pairs.Add((right, left < 0 ? -1 : taps[left].Lane));
            taps.RemoveAll(tap => tap == right || tap.Lane == pairs[^1].Left);
        }

        return new(
            [.. pairs.Select(pair => _canvas.Offset(pair.Right.Dx, pair.Right.Dy, pair.Right.Channel))],
            Array.ConvertAll(windows, window => (int[])
                [.. pairs.Select(pair => PairLanes.Pack(pair.Left < 0 ? 0 : window[pair.Left], window[pair.Right.Lane]))]));
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CodeStep<TCoder>(ref TCoder coder, int step, int top) where TCoder : struct, ISymbolCoder
    {
        (SkewedCanvas canvas, Front front, TileSamples tile) = (_canvas, _canvas.Front, _tile);
        canvas.MoveTo(step, Math.Min(_height - top, Front.Lanes), isTop: top == 0);
        if (front.From >= front.To)
        {
            for (int i = 0; i < _channels.Length; i++)
                canvas.Record(i);
            return;
        }

        // The skew squared is one more than a multiple of eight, so these are the lanes that enter a block.
        // With one label, that matters only until each lane has left the predictor of row 0.
        if (_model.Predictors.Count > 1 || top <= Front.Lanes)
        {
            for (int lane = (SkewedCanvas.Skew * step) & (LabelMap.BlockSide - 1); lane < front.To; lane += LabelMap.BlockSide)
            {
                if (lane >= front.From)
                    CodeLabel(ref coder, lane, step - SkewedCanvas.Skew * lane, top + lane);
            }
        }

        int first = ((_givenLabels is null ? 0 : top) * tile.Width + step) * tile.Channels;
        short laneStep = (short)((tile.Width - SkewedCanvas.Skew) * tile.Channels);
        for (int i = 0; i < _channels.Length; i++)
        {
            SkewedChannel channel = _channels[i];
            canvas.Forecast(channel.Predictor, channel.Spread, channel.Floor);
            if (_givenLabels is not null)
            {
                canvas.Take(tile.Values, first + channel.Place, laneStep);
                canvas.FindSymbols();
            }

            channel.Symbols.Code(front);
            if (canvas.FindValues() is not 0 and uint open)
                CodeRemainders(ref coder, channel.Remainder, open);
            if (!canvas.Record(i))
                throw BinRemainder.OutOfRange();
            if (_givenLabels is null)
                canvas.Give(tile.Values, first + channel.Place, laneStep);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CodeLabel<TCoder>(ref TCoder coder, int lane, int x, int y) where TCoder : struct, ISymbolCoder
    {
        LabelMap labels = _model.Labels;
        int block = labels.BlockAt(x, y), label = labels.Labels[block];
        if (label == LabelMap.None)
            label = labels.Code(ref coder, block, _givenLabels?.Labels[block] ?? 0, _model.Predictors.Count);

        // Each lane starts with the predictor of row 0, which it leaves at its first pixel in another row.
        ref int before = ref _canvas.Front.Label.Lanes[lane];
        (bool stays, before) = (y == 0 || (x > 0 && before == label), label);
        if (stays)
            return;
        foreach (SkewedChannel channel in _channels)
            channel.Predictor.Choose(lane, label);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void CodeRemainders<TCoder>(ref TCoder coder, BinRemainder remainder, uint lanes) where TCoder : struct, ISymbolCoder
    {
        for (Front front = _canvas.Front; lanes != 0; lanes &= lanes - 1)
        {
            int lane = BitOperations.TrailingZeroCount(lanes), symbol = front.Symbol.Lanes[lane];
            int bin = (front.Eighths.Lanes[lane] >> SpreadLevel.FractionBits) + symbol - _centreSymbol;
            ref int value = ref front.Value.Lanes[lane];
            value = remainder.Code(ref coder, value, symbol, bin, front.BinBits.Lanes[lane], front.Level.Lanes[lane]);
        }
    }

    private sealed record SkewedChannel(
        int Place, LaneWeights Predictor, LaneWeights Spread, int Floor, IFrontCoder Symbols, BinRemainder Remainder);
}
