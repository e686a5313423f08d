using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.OwnFlats;

/// <summary>
/// Codes whether a block lies on an own flat, and on which. Two guesses come first: the flats that last lay to the right of the
/// left neighbour's flat, and below the upper one's. So the labels of a repeating pattern cost next to nothing.
/// </summary>
internal sealed class OwnLabelSyntax(Codebook codebook, Tile tile)
{
    private const int None = -1, Activities = 4;

    private readonly int[] _blocks = new int[codebook.Own.Flats.Length];
    private readonly int[] _blocksBefore = new int[codebook.Own.Flats.Length + 1];
    private readonly int[] _rightOf = [.. Enumerable.Range(0, codebook.Own.Flats.Length)];
    private readonly int[] _below = [.. Enumerable.Range(0, codebook.Own.Flats.Length)];
    private readonly AdaptiveBit[] _isOwn = new AdaptiveBit[Square.Scales * 3 * Activities], _hits = new AdaptiveBit[Square.Scales * 4];

    public void CodeCensus<TCoder>(ref TCoder coder, TilePlan? plan) where TCoder : struct, ISymbolCoder
    {
        if (plan is not null && _blocks.Length > 0)
            Census.Of(plan, codebook).CopyTo(_blocks, 0);
        Census.Code(ref coder, _blocks);
        for (int flat = 0; flat < _blocks.Length; flat++)
            _blocksBefore[flat + 1] = _blocksBefore[flat] + _blocks[flat];
    }

    /// <returns>The label of the block's own flat, or null if it lies on one of the dictionary's.</returns>
    public int? Code<TCoder>(ref TCoder coder, Forecast forecast, int label) where TCoder : struct, ISymbolCoder
    {
        (int x, int y, int scale) = forecast.Square;
        int first = codebook.Own.First(scale), end = codebook.Own.First(scale + 1), offset = first - codebook.StoredFlats(scale);
        if (_blocksBefore[first] == _blocksBefore[end])
            return null;
        int left = x == 0 ? None : FlatOf(tile.CellAt(x - 1, y), scale), above = y == 0 ? None : FlatOf(tile.CellAt(x, y - 1), scale);
        int neighbours = (left == None ? 0 : 1) + (above == None ? 0 : 1);
        if (!_isOwn[(scale * 3 + neighbours) * Activities + Activity(forecast)].Code(ref coder, label + offset >= first))
            return null;

        int flat = CodeFlat(ref coder, scale, left == None ? None : _rightOf[left], above == None ? None : _below[above], label + offset);
        if (left != None)
            _rightOf[left] = flat;
        if (above != None)
            _below[above] = flat;
        return flat - offset;
    }

    /// <summary>A basis pays only on blocks with many levels, which the forecast sees coming.</summary>
    private static int Activity(Forecast forecast)
    {
        int sum = 0;
        foreach (int state in forecast.InitialState)
            sum += state;
        return Math.Clamp(int.Log2(sum) - 15, 0, Activities - 1);
    }

    private int FlatOf(in Cell cell, int scale) =>
        cell.Scale == scale && cell.Label >= codebook.StoredFlats(scale) ? codebook.Own.First(scale) + cell.Label - codebook.StoredFlats(scale) : None;

    private int CodeFlat<TCoder>(ref TCoder coder, int scale, int guess, int second, int flat) where TCoder : struct, ISymbolCoder
    {
        int context = guess == None || second == None ? 0 : guess == second ? 1 : 2;
        (guess, second) = context == 2 ? (guess, second) : (Math.Max(guess, second), None);
        if (guess != None && _hits[4 * scale + context].Code(ref coder, flat == guess))
            return guess;
        if (second != None && _hits[4 * scale + 3].Code(ref coder, flat == second))
            return second;

        // The other flats are halved until one is left, with odds from the census.
        int low = codebook.Own.First(scale), high = codebook.Own.First(scale + 1);
        while (high - low > 1)
        {
            int middle = (low + high) / 2, lower = Weight(low, middle), upper = Weight(middle, high);
            bool isUpper = lower == 0 || (upper > 0 && coder.Bit(lower * Probability.One / (lower + upper), flat >= middle));
            (low, high) = isUpper ? (middle, high) : (low, middle);
        }

        return low;

        int Weight(int from, int to) => _blocksBefore[to] - _blocksBefore[from]
            - (guess >= from && guess < to ? _blocks[guess] : 0) - (second >= from && second < to ? _blocks[second] : 0);
    }
}
