namespace OmegaK.Reference;

/// <summary>format-screens.md, "The ink chunk", "Spans" and "A pixel".</summary>
internal sealed class InkChunk
{
    private const int Span = 16;

    private readonly int width;
    private readonly bool grey;
    private readonly RangeCoder coder;
    private readonly InkPalette palette;
    private readonly InkSheet sheet;
    private readonly ClueReader clues;
    private readonly AdaptiveBit[][][] span = Table(8, _ => Table(8, _ => Fresh<AdaptiveBit>(2)));
    private readonly AdaptiveBit[][] broken = Table(Span, _ => Fresh<AdaptiveBit>(2));
    private readonly AdaptiveBit[][][][] flat = Table(8, _ => Table(8, _ => Table(4, _ => Fresh<AdaptiveBit>(2))));
    private readonly AdaptiveBit[][][] copy = Table(8, _ => Table(2, _ => Fresh<AdaptiveBit>(2)));

    private bool spanIsOpen;
    private bool spanIsPlain;

    public InkChunk(byte[] chunk, int width, int height, bool grey)
    {
        (this.width, this.grey) = (width, grey);
        coder = new RangeCoder(chunk);
        palette = new InkPalette(coder, grey);
        sheet = new InkSheet(width, height);
        clues = new ClueReader(coder, palette, sheet);
    }

    public void Paint(Raster raster, Tile tile)
    {
        foreach ((int x, int y) in tile.Area.Pixels())
        {
            if (sheet.X % Span == 0)
                StartSpan();
            int ink = spanIsPlain ? sheet.A(-1, 0) : ReadPixel();
            sheet.Put(ink);
            for (int c = 0; ink != 0 && c < (grey ? 1 : 3); c++)
                raster.Samples[x, y, c] = palette.Colours[ink][c];
        }
    }

    private void StartSpan()
    {
        int n0 = sheet.A(-1, 0);
        spanIsOpen = sheet.X + Span <= width && sheet.X - sheet.Edge > 8 && Enumerable.Range(0, Span)
            .All(i => sheet.A(i, -1) == n0 && sheet.A(i, -2) == n0 && !sheet.Strays(sheet.T(i), n0, ahead: i));
        spanIsPlain = spanIsOpen && span[sheet.Across][sheet.Down][One(n0 == 0)].Read(coder) == 1;
    }

    private int ReadPixel()
    {
        int[] n = sheet.N;
        (Trail left, Trail own) = (sheet.T(-1), sheet.T(0));
        if (n.All(ink => ink == n[0]) && sheet.A(2, -1) == n[0] && !sheet.Strays(left, n[0]) && !sheet.Strays(own, n[0]))
        {
            bool changeAhead = sheet.A(4, -1) != n[0] || sheet.A(6, -1) != n[0];
            AdaptiveBit same = spanIsOpen && sheet.Edge < sheet.X - sheet.X % Span
                ? broken[sheet.X % Span][One(n[0] == 0)]
                : flat[sheet.Across][sheet.Down][InkSheet.Age(own.Streak + 1) / 2][One(changeAhead)];
            return same.Read(coder) == 1 ? n[0] : clues.Read(refused: n[0]);
        }

        if (left.Streak >= 8 && left.Distance == own.Distance && sheet.Misfit(left.Distance) == 0)
        {
            int c = sheet.InkAt(left.Distance);
            if (copy[InkSheet.Age(left.Streak)][One(c == n[0])][One(c == n[1])].Read(coder) == 0)
                return clues.Read(refused: c);
            sheet.T(0) = left with { Streak = Min(left.Streak + 1, 255) };
            return c;
        }
        return clues.Read(refused: null);
    }
}
