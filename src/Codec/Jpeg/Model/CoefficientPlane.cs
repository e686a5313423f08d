namespace OmegaK.Codec.Jpeg.Model;

/// <summary>The quantised coefficients of one component of one band: whole coded units, padding blocks included.</summary>
internal sealed class CoefficientPlane(int columns, int rows, int across, int down, ushort[] steps)
{
    public const int BlockLength = 64;

    /// <summary>Blocks across the plane.</summary>
    public int Columns { get; } = columns;

    /// <summary>Blocks down the plane.</summary>
    public int Rows { get; } = rows;

    /// <summary>Blocks across a coded unit.</summary>
    public int Across { get; } = across;

    /// <summary>Blocks down a coded unit.</summary>
    public int Down { get; } = down;

    /// <summary>The quantisation table, in natural order. It may hold 0.</summary>
    public ushort[] Steps { get; } = steps;

    /// <summary>The blocks in raster order.</summary>
    public short[] Values { get; } = new short[columns * rows * BlockLength];

    /// <summary>A block in natural order. Its DC is absolute, not a difference.</summary>
    public Span<short> Block(int x, int y) => Values.AsSpan((y * Columns + x) * BlockLength, BlockLength);
}
