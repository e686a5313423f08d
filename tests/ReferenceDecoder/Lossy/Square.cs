namespace OmegaK.Reference;

/// <summary>A square of a tile, and its step.</summary>
internal sealed record Square(int X, int Y, int Scale, long LogStep)
{
    public int Side => 8 << Scale;

    public long Step => Exp256(LogStep);

    public long Fine => Step >> (4 + Scale);
}
