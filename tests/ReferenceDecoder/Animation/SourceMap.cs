namespace OmegaK.Reference;

/// <summary>format-animation.md, "The map".</summary>
internal sealed class SourceMap
{
    public const int New = 1, Backdrop = 2, FirstMove = 3;

    private const int CellSide = 16;

    private readonly Area area;
    private readonly int[,] sources;

    public SourceMap(RangeCoder coder, Area area, int moves)
    {
        this.area = area;
        sources = new int[area.Width, area.Height];
        AdaptiveBit[] mixed = Fresh<AdaptiveBit>(4);
        SourceBits ofCell = new(), ofPixel = new();
        var cells = new Area(0, 0, DivideUp(area.Width, CellSide), DivideUp(area.Height, CellSide));
        int[,] isMixed = new int[cells.Width, cells.Height];
        int Read(SourceBits bits, int x, int y)
        {
            int source = bits.Read(coder, left: this[x - 1, y], above: this[x, y - 1], corner: this[x - 1, y - 1]);
            RefuseIf(source >= FirstMove + moves, "A source is no move's.");
            return source;
        }

        foreach ((int i, int j) in cells.Pixels())
        {
            isMixed[i, j] = mixed[(i > 0 ? isMixed[i - 1, j] : 0) + 2 * (j > 0 ? isMixed[i, j - 1] : 0)].Read(coder);
            (int left, int top) = (area.X + CellSide * i, area.Y + CellSide * j);
            int? whole = isMixed[i, j] == 0 ? Read(ofCell, left, top) : null;
            var cell = new Area(left, top, Min(CellSide, area.Right - left), Min(CellSide, area.Bottom - top));
            foreach ((int x, int y) in cell.Pixels())
                sources[x - area.X, y - area.Y] = whole ?? Read(ofPixel, x, y);
        }
    }

    /// <summary>The source of a pixel of the picture.</summary>
    public int this[int x, int y] => area.Contains(x, y) ? sources[x - area.X, y - area.Y] : 0;

    private sealed class SourceBits
    {
        private readonly AdaptiveBit[] notFirst = Fresh<AdaptiveBit>(5);
        private readonly AdaptiveBit notSecond = new();
        private readonly AdaptiveBit[] digits = Fresh<AdaptiveBit>(16);

        public int Read(RangeCoder coder, int left, int above, int corner)
        {
            (int first, int second) = left == corner ? (above, left) : (left, above);
            int context = left == above ? (left == corner ? 0 : 1) : left == corner ? 2 : above == corner ? 3 : 4;
            if (notFirst[context].Read(coder) == 0)
                return first;
            if (first != second && notSecond.Read(coder) == 0)
                return second;
            int node = 1;
            for (int digit = 0; digit < 4; digit++)
                node = 2 * node + digits[node].Read(coder);
            return node - 16;
        }
    }
}
