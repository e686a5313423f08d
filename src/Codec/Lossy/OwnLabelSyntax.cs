using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>
/// Codes whether a block lies on an own flat, and on which. Two guesses come first: the flats that last lay to the right of the
/// left neighbour's flat, and below the upper one's. So the labels of a repeating pattern cost next to nothing.
/// </summary>
internal sealed class OwnLabelSyntax(Codebook codebook, Tile tile)
{
    private const int None = -1;

    private readonly AdaptiveBit[] _isOwn = new AdaptiveBit[Square.Scales * 3], _hits = new AdaptiveBit[Square.Scales * 4];

    // The flats that the tile uses, in order, and where those of each scale start. The tables below go by place in this list.
    private int[] _used = [];
    private readonly int[] _firsts = new int[Square.Scales + 1];
    private int[] _blocksBefore = [], _rightOf = [], _below = [];

    /// <param name="blocks">The tile's <see cref="Census"/>.</param>
    public void Begin(int[] blocks)
    {
        _used = [.. Enumerable.Range(0, blocks.Length).Where(flat => blocks[flat] > 0)];
        (_blocksBefore, _rightOf, _below) = (new int[_used.Length + 1], new int[_used.Length], new int[_used.Length]);
        for (int place = 0; place < _used.Length; place++)
        {
            _blocksBefore[place + 1] = _blocksBefore[place] + blocks[_used[place]];
            _rightOf[place] = _below[place] = place;
            _firsts.AsSpan(codebook.Own.Flats[_used[place]].Record.Scale + 1).Fill(place + 1);
        }
    }

    /// <returns>The label of the block's own flat, or null if it lies on one of the dictionary's.</returns>
    public int? Code<TCoder>(ref TCoder coder, Square square, int label) where TCoder : struct, ISymbolCoder
    {
        (int x, int y, int scale) = square;
        if (_firsts[scale] == _firsts[scale + 1])
            return null;
        int left = x == 0 ? None : PlaceOf(tile.CellAt(x - 1, y), scale);
        int above = y == 0 ? None : PlaceOf(tile.CellAt(x, y - 1), scale);
        int neighbours = (left == None ? 0 : 1) + (above == None ? 0 : 1), place = PlaceOf(label, scale);
        if (!_isOwn[3 * scale + neighbours].Code(ref coder, place != None))
            return null;

        place = CodePlace(ref coder, scale, left == None ? None : _rightOf[left], above == None ? None : _below[above], place);
        if (left != None)
            _rightOf[left] = place;
        if (above != None)
            _below[above] = place;
        return _used[place] - codebook.Own.First(scale) + codebook.StoredFlats(scale);
    }

    private int PlaceOf(in Cell cell, int scale) => cell.Scale == scale ? PlaceOf(cell.Label, scale) : None;

    private int PlaceOf(int label, int scale) => label < codebook.StoredFlats(scale)
        ? None
        : _used.AsSpan().BinarySearch(codebook.Own.First(scale) + label - codebook.StoredFlats(scale));

    private int CodePlace<TCoder>(ref TCoder coder, int scale, int guess, int second, int place)
        where TCoder : struct, ISymbolCoder
    {
        int context = guess == None || second == None ? 0 : guess == second ? 1 : 2;
        (guess, second) = context == 2 ? (guess, second) : (Math.Max(guess, second), None);
        if (guess != None && _hits[4 * scale + context].Code(ref coder, place == guess))
            return guess;
        if (second != None && _hits[4 * scale + 3].Code(ref coder, place == second))
            return second;

        // The other flats are halved until one is left, with odds from the census.
        int low = _firsts[scale], high = _firsts[scale + 1];
        while (high - low > 1)
        {
            int middle = (low + high) / 2, lower = Weight(low, middle), upper = Weight(middle, high);
            bool isUpper = lower == 0 || (upper > 0 && coder.Bit(lower * Probability.One / (lower + upper), place >= middle));
            (low, high) = isUpper ? (middle, high) : (low, middle);
        }

        return low;

        int Weight(int from, int to) => Blocks(from, to) - (guess >= from && guess < to ? Blocks(guess, guess + 1) : 0)
            - (second >= from && second < to ? Blocks(second, second + 1) : 0);
    }

    private int Blocks(int from, int to) => _blocksBefore[to] - _blocksBefore[from];
}
