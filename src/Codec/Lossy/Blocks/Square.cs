namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>A node of a tile's quadtree. Its side is 8 × 2^scale.</summary>
internal readonly record struct Square(int X, int Y, int Scale)
{
    public const int Scales = 4;
    public const int TopScale = Scales - 1;
    public const int MinSide = 8;
    public const int MaxSide = MinSide << TopScale;

    public int Side => MinSide << Scale;

    /// <summary>The number of 8×8 cells along a side.</summary>
    public int Cells => 1 << Scale;

    /// <summary>How many cells it takes to cover a length.</summary>
    public static int CellsIn(int samples) => (samples + MinSide - 1) / MinSide;

    public Square Quarter(int index) => new(X + (index & 1) * Side / 2, Y + (index >> 1) * Side / 2, Scale - 1);

    /// <summary>Whether the sample at (x, y) is coded before this square: roots by rows, and each root in Z order.</summary>
    public bool Follows(int x, int y)
    {
        if (y / MaxSide != Y / MaxSide)
            return y < Y;
        if (x / MaxSide != X / MaxSide)
            return x < X;

        // The highest bit in which the two positions differ decides, and y wins a tie.
        int across = x ^ X, down = y ^ Y;
        return down < across && down < (down ^ across) ? x < X : y < Y;
    }
}
