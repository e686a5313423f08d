namespace OmegaK.Reference;

/// <summary>What a cell of 8×8 samples remembers of the block that covers it.</summary>
internal sealed record Cell(int Scale, long Step, long[] Activity)
{
    public int Label { get; init; }

    public bool Transposed { get; init; }

    public int Levels { get; init; }

    public long OrangeSlope { get; init; }

    public long PurpleSlope { get; init; }

    /// <summary>The place of the block's own flat in its tile's list, or null on a dictionary's flat.</summary>
    public int? Place { get; init; }
}

/// <summary>The painted planes, the cells and the notches of a tile, or of the whole picture.</summary>
internal sealed class Canvas(int width, int height)
{
    private readonly Cell[,] cells = new Cell[DivideUp(width, 8), DivideUp(height, 8)];
    private readonly long[,] notches = new long[DivideUp(width, 32), DivideUp(height, 32)];

    public int Width => width;

    public int Height => height;

    /// <summary>Indexed by plane, x and y.</summary>
    public long[,,] Planes { get; } = new long[3, width, height];

    /// <summary>The cell that holds a sample.</summary>
    public ref Cell CellAt(int x, int y) => ref cells[x / 8, y / 8];

    /// <summary>The notch of the square of 32×32 that holds a sample.</summary>
    public ref long NotchAt(int x, int y) => ref notches[x / 32, y / 32];

    /// <summary>Plane p's sample at a place, or the nearest one if that is outside.</summary>
    public long Nearest(int p, int x, int y) => Planes[p, Clamp(x, 0, width - 1), Clamp(y, 0, height - 1)];

    /// <summary>The canvas of a picture that is this area alone. Its corner is that of a tile.</summary>
    public Canvas Cut(Area area)
    {
        var cut = new Canvas(area.Width, area.Height);
        foreach ((int x, int y) in area.Pixels())
        {
            cut.CellAt(x - area.X, y - area.Y) = CellAt(x, y);
            cut.NotchAt(x - area.X, y - area.Y) = NotchAt(x, y);
            for (int p = 0; p < 3; p++)
                cut.Planes[p, x - area.X, y - area.Y] = Planes[p, x, y];
        }
        return cut;
    }

    public void Put(Tile tile, Canvas painted)
    {
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
            {
                CellAt(tile.X + x, tile.Y + y) = painted.CellAt(x, y);
                NotchAt(tile.X + x, tile.Y + y) = painted.NotchAt(x, y);
                for (int p = 0; p < 3; p++)
                    Planes[p, tile.X + x, tile.Y + y] = painted.Planes[p, x, y];
            }
        }
    }
}
