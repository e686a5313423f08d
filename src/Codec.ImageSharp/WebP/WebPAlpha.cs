using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.WebP.Lossless;

namespace OmegaK.ImageSharp.WebP;

/// <summary>The alpha of a lossy image, row by row. It is stored as it is, or as the green of a lossless image.</summary>
internal sealed class WebPAlpha
{
    private const int Unfiltered = 0, FromLeft = 1, FromAbove = 2;

    private readonly byte[] _chunk, _above;
    private readonly LosslessRows? _lossless;
    private readonly int _filter;

    public WebPAlpha(ByteSource source, byte[] chunk, int width, int height)
    {
        int compression = chunk[0] & 3;
        if (compression > 1 || (compression == 0 && chunk.Length <= width * height))
            throw source.Damaged("its alpha is not valid");
        (_chunk, _above, _filter) = (chunk, new byte[width], chunk[0] >> 2 & 3);
        _lossless = compression == 0 ? null : new(new WebPBits(source, chunk, start: 1), width, height);
    }

    /// <summary>Fills in the alpha of the next row.</summary>
    public void ReadRow(int y, Span<byte> rgba)
    {
        ReadOnlySpan<uint> coded = _lossless is null ? [] : _lossless.Next();
        for (int x = 0, left = 0, corner = 0; x < _above.Length; x++)
        {
            int top = _above[x], guess = _filter == Unfiltered ? 0
                : x == 0 ? top
                : y == 0 || _filter == FromLeft ? left
                : _filter == FromAbove ? top
                : Math.Clamp(left + top - corner, 0, byte.MaxValue);
            int stored = coded.IsEmpty ? _chunk[1 + y * _above.Length + x] : (byte)(coded[x] >> 8);
            (left, corner) = (rgba[4 * x + 3] = _above[x] = (byte)(stored + guess), top);
        }
    }
}
