using System.Drawing;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Ink;

/// <summary>
/// Codes each pixel's ink by questions: is it the guess, and if not, which way does it lie at each node of the palette? Flat
/// ground and long copies are most of a screen, so their guesses are made and weighed by quicker means.
/// </summary>
internal sealed class InkCoder(InkLayer layer, IInkChooser? chooser, Loan? loan)
{
    /// <summary>On flat ground, one bit may stand for so many pixels.</summary>
    private const int SpanLength = 16;

    private const int Ages = 8, NoGuess = -1;

    private readonly ushort[] _inks = layer.Inks;
    private readonly int _width = layer.Size.Width, _stride = layer.Stride;
    private readonly Lookalikes _alike = new(layer, loan);
    private readonly InkClues _clues = new(layer, loan);
    private readonly AdaptiveBit[] _spans = new AdaptiveBit[Ages * Ages * 2];
    private readonly AdaptiveBit[] _broken = new AdaptiveBit[SpanLength * 2];
    private readonly AdaptiveBit[] _flat = new AdaptiveBit[Ages * Ages * 4 * 2];
    private readonly AdaptiveBit[] _copies = new AdaptiveBit[Ages * 4];

    // Where a pixel last differed from its left neighbour: the row in each column, and the column in this row.
    private readonly int[] _edgeRows = new int[layer.Size.Width];
    private int _edgeColumn;

    public static long Bytes(Size size) => Lookalikes.Bytes + InkOdds.Bytes + 16 * size.Width;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void CodeRow<TCoder>(ref TCoder coder, int y) where TCoder : struct, ISymbolCoder
    {
        _edgeColumn = -byte.MaxValue;
        for (int start = 0; start < _width; start += SpanLength)
        {
            int position = layer.Position(start, y);
            bool isOpen = start + SpanLength <= _width && IsOpenGround(start, y, position);
            if (isOpen && CodeSpan(ref coder, start, y, position))
                continue;
            for (int x = start, end = Math.Min(start + SpanLength, _width); x < end; x++, position++)
            {
                _inks[position] = (ushort)CodePixel(ref coder, x, y, position, isOpen);
                if (_inks[position] != _inks[position - 1])
                    (_edgeColumn, _edgeRows[x]) = (x, y);
            }
        }
    }

    private static int Age(int count) => Math.Min(int.Log2(count), Ages - 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool IsOpenGround(int x, int y, int position)
    {
        ushort ink = _inks[position - 1];
        return x - _edgeColumn > SpanLength / 2
            && !_inks.AsSpan(position - _stride, SpanLength).ContainsAnyExcept(ink)
            && !_inks.AsSpan(position - 2 * _stride, SpanLength).ContainsAnyExcept(ink)
            && _alike.AllLeadTo(ink, x, position, SpanLength);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool CodeSpan<TCoder>(ref TCoder coder, int x, int y, int position) where TCoder : struct, ISymbolCoder
    {
        ushort ink = _inks[position - 1];
        int context = (Age(x - _edgeColumn) * Ages + Age(y - _edgeRows[x])) * 2 + (ink == InkPalette.Clear ? 1 : 0);
        if (!_spans[context].Code(ref coder, chooser?.AllTake(y * _width + x, SpanLength, ink) ?? false))
            return false;
        _inks.AsSpan(position, SpanLength).Fill(ink);
        return true;
    }

    /// <param name="isBroken">Whether the pixel is in a span that has said that it is not all one ink.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CodePixel<TCoder>(ref TCoder coder, int x, int y, int position, bool isBroken) where TCoder : struct, ISymbolCoder
    {
        ushort[] inks = _inks;
        int left = inks[position - 1], up = position - _stride;
        bool isFlat = ((left ^ inks[up]) | (left ^ inks[up - 1]) | (left ^ inks[up + 1]) | (left ^ inks[up + 2])
            | (left ^ inks[position - 2]) | (left ^ inks[up - _stride])) == 0;
        if (isFlat && _alike.Agreement(x, position, left) is >= 0 and int streak)
        {
            ref AdaptiveBit stays = ref isBroken && _edgeColumn < x - x % SpanLength
                ? ref _broken[x % SpanLength * 2 + (left == InkPalette.Clear ? 1 : 0)]
                : ref _flat[((Age(x - _edgeColumn) * Ages + Age(y - _edgeRows[x])) * 4 + Age(streak + 1) / 2) * 2
                    + (inks[up + 4] != left || inks[up + 6] != left ? 1 : 0)];
            return Takes(ref coder, ref stays, x, y, left) ? left : CodeByClues(ref coder, x, y, position, left);
        }

        if (_alike.SureCopy(x, position) is not (int copy and >= 0, int held))
            return CodeByClues(ref coder, x, y, position, NoGuess);
        if (!Takes(ref coder, ref _copies[Age(held) * 4 + (copy == left ? 2 : 0) + (copy == inks[up] ? 1 : 0)], x, y, copy))
            return CodeByClues(ref coder, x, y, position, copy);
        _alike.Follow(x);
        return copy;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Takes<TCoder>(ref TCoder coder, ref AdaptiveBit bit, int x, int y, int guess)
        where TCoder : struct, ISymbolCoder =>
        bit.Code(ref coder, chooser?.Takes(y * _width + x, guess, bit.ZeroShare) ?? false);

    /// <param name="refused">The guess that the pixel has refused, if it has been offered one.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int CodeByClues<TCoder>(ref TCoder coder, int x, int y, int position, int refused) where TCoder : struct, ISymbolCoder
    {
        _alike.Look(x, position);
        _clues.Begin(x, y, position);
        int ink = _alike[0].Ink;
        bool isTaken = false;
        if (refused == NoGuess)
        {
            int zeroShare = _clues.WeighGuess(_alike);
            isTaken = coder.Bit(zeroShare, chooser?.Takes(y * _width + x, ink, zeroShare) ?? false);
            _clues.Learn(zeroShare, isTaken);
            refused = ink;
        }

        if (!isTaken)
            ink = CodeByTree(ref coder, refused);
        _alike.Record(x, ink);
        return ink;
    }

    private int CodeByTree<TCoder>(ref TCoder coder, int refused) where TCoder : struct, ISymbolCoder
    {
        InkNode node = layer.Palette.Top;
        while (node is { Low: { } low, High: { } high })
        {
            bool goesHigh = low.IsOnly(refused);
            if (!goesHigh && !high.IsOnly(refused))
            {
                int zeroShare = _clues.WeighBranch(_alike, low, high, refused);
                goesHigh = coder.Bit(zeroShare, chooser?.GoesHigh(low, high, zeroShare) ?? false);
                _clues.Learn(zeroShare, goesHigh);
            }

            node = goesHigh ? high : low;
        }

        return node.First;
    }
}
