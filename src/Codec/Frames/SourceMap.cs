using System.Drawing;
using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Frames;

/// <summary>Says of each pixel in the area that a frame changes where it comes from.</summary>
/// <param name="area">The area, in the frame. Everything else here counts from its corner.</param>
/// <param name="moves">From a pixel to where it was in the frame before.</param>
internal sealed class SourceMap(Rectangle area, Size[] moves)
{
    /// <summary>The pixel stays as it is.</summary>
    public const byte Kept = 0;

    /// <summary>The same, but a masked patch may paint it.</summary>
    public const byte New = 1;

    public const byte Backdrop = 2, FirstMove = 3;

    public const int CellSide = 16, MaxMoves = Sources - FirstMove;

    private const int SourceBits = 4, Sources = 1 << SourceBits;

    private readonly byte[] _sources = new byte[area.Width * area.Height];

    public Rectangle Area => area;

    public Size[] Moves => moves;

    public IEnumerable<Rectangle> Cells => Areas.Squares(new(Point.Empty, area.Size), CellSide);

    public Span<byte> Row(int y) => _sources.AsSpan(y * area.Width, area.Width);

    public void Fill(Rectangle part, byte source)
    {
        for (int y = part.Top; y < part.Bottom; y++)
            Row(y).Slice(part.X, part.Width).Fill(source);
    }

    /// <summary>Outside the area, every pixel is kept.</summary>
    public byte At(int x, int y) => x < 0 || y < 0 ? Kept : _sources[y * area.Width + x];

    public bool IsMixed(Rectangle cell)
    {
        for (int y = cell.Top; y < cell.Bottom; y++)
        {
            if (Row(y).Slice(cell.X, cell.Width).ContainsAnyExcept(At(cell.X, cell.Y)))
                return true;
        }

        return false;
    }

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        (Odds ofCells, Odds ofPixels) = (new(), new());
        var mixed = new AdaptiveBit[4];
        bool[] mixedAbove = new bool[area.Width / CellSide + 1];
        foreach (Rectangle cell in Cells)
        {
            int column = cell.X / CellSide;
            int context = (column > 0 && mixedAbove[column - 1] ? 1 : 0) + (mixedAbove[column] ? 2 : 0);
            mixedAbove[column] = mixed[context].Code(ref coder, IsMixed(cell));
            if (!mixedAbove[column])
            {
                Fill(cell, CodeSource(ref coder, ofCells, cell.X, cell.Y));
                continue;
            }

            for (int y = cell.Top; y < cell.Bottom; y++)
            {
                for (int x = cell.Left; x < cell.Right; x++)
                    Row(y)[x] = CodeSource(ref coder, ofPixels, x, y);
            }
        }
    }

    private byte CodeSource<TCoder>(ref TCoder coder, Odds odds, int x, int y) where TCoder : struct, ISymbolCoder
    {
        (byte source, byte left, byte above, byte corner) = (At(x, y), At(x - 1, y), At(x, y - 1), At(x - 1, y - 1));

        // An edge that comes down from above goes on, and so does one that comes from the left.
        (byte first, byte second) = left == corner ? (above, left) : (left, above);
        int context = left == above ? (left == corner ? 0 : 1) : left == corner ? 2 : above == corner ? 3 : 4;
        if (!odds.NotFirst[context].Code(ref coder, source != first))
            return first;
        if (first != second && !odds.NotSecond.Code(ref coder, source != second))
            return second;
        int node = 1;
        for (int place = SourceBits - 1; place >= 0; place--)
            node = 2 * node + (odds.Digits[node].Code(ref coder, (source >> place & 1) == 1) ? 1 : 0);
        return node - Sources < FirstMove + moves.Length
            ? (byte)(node - Sources)
            : throw new OmkException("the file is damaged: a frame uses a move that it does not have");
    }

    private sealed class Odds
    {
        public AdaptiveBit NotSecond;

        public AdaptiveBit[] NotFirst { get; } = new AdaptiveBit[5];

        public AdaptiveBit[] Digits { get; } = new AdaptiveBit[Sources];
    }
}
