namespace OmegaK.Codec;

/// <summary>A picture's size, sample layout and metadata.</summary>
/// <param name="Width">Pixels in a row.</param>
/// <param name="Height">Rows.</param>
/// <param name="Channels">1 (grey), 2 (grey, alpha), 3 (RGB) or 4 (RGB, alpha). Alpha is not premultiplied.</param>
/// <param name="BitDepth">8 or 16 bits a sample.</param>
public sealed record PictureInfo(int Width, int Height, int Channels = 3, int BitDepth = 8)
{
    /// <summary>The factor from an 8-bit sample to the same shade in 16 bits.</summary>
    internal const int Widening = ushort.MaxValue / byte.MaxValue;

    /// <summary>Colour information, EXIF, XMP and resolution.</summary>
    public PictureMetadata Metadata { get; init; } = new();

    /// <summary>Whether the last channel is alpha.</summary>
    public bool HasAlpha => Channels is 2 or 4;

    /// <summary>The bytes in one row of interleaved samples.</summary>
    public int RowBytes => checked(Width * PixelBytes);

    internal int ColourChannels => Channels < 3 ? 1 : 3;

    internal int PixelBytes => Channels * (BitDepth / 8);

    internal long Bytes => (long)Width * Height * PixelBytes;

    internal int MaxSample => (1 << BitDepth) - 1;

    internal void Validate()
    {
        if (Width < 1 || Height < 1 || Channels is < 1 or > 4 || BitDepth is not (8 or 16))
        {
            throw new ArgumentException(
                $"A picture is at least 1×1, with 1 to 4 channels of 8 or 16 bits, "
                + $"not {Width}×{Height} with {Channels} of {BitDepth}.");
        }
    }
}
