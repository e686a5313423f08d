namespace OmegaK.Reference;

/// <summary>format-quick.md, "Order": what a mixed or fixed chunk sees outside the tile.</summary>
internal sealed class LaneNeighbours(int width, int height, int channels, int bits) : Neighbours(width, height, channels, bits)
{
    public bool[,,] Decoded { get; } = new bool[width, height, channels];

    protected override (int X, int Y)? StandIn(int x, int y, int c, int y0)
    {
        if (x < 0)
            return x + y < 0 ? null : (0, x + y);
        if (x >= Width && y0 == 0)
            return null;
        (x, y) = (Min(x, Width - 1), Max(y, 0));
        return Decoded[x, y, c] ? (x, y) : null;
    }
}
