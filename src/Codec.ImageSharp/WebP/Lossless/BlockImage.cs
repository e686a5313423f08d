namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>An image with a pixel for each square block of the picture, which says how that block is coded.</summary>
internal sealed class BlockImage
{
    private readonly int _shift, _columns;

    public BlockImage(WebPBits bits, int width, int height)
    {
        _shift = 2 + bits.Read(3);
        _columns = Shrink(width, _shift);
        Pixels = PixelStream.ReadWhole(bits, _columns, Shrink(height, _shift));
    }

    public uint[] Pixels { get; }

    public uint this[int x, int y] => Pixels[(y >> _shift) * _columns + (x >> _shift)];

    /// <summary>A length over a power of two, rounded up.</summary>
    public static int Shrink(int length, int shift) => ((length - 1) >> shift) + 1;
}
