using OmegaK.Codec;
using OmegaK.Codec.Reading;

namespace OmegaK.ImageSharp.Qoi;

/// <summary>Reads QOI row by row.</summary>
internal sealed class QoiReader(ByteSource source, PictureInfo info) : RowReader(info)
{
    private const int LongestRun = 62;
    private const int Index = 0, Difference = 1, Luma = 2;
    private const byte Rgb = 0xFE, Rgba = 0xFF;

    private readonly (byte R, byte G, byte B, byte A)[] _seen = new (byte, byte, byte, byte)[64];
    private (byte R, byte G, byte B, byte A) _pixel = (0, 0, 0, byte.MaxValue);
    private int _repeats;

    private static ReadOnlySpan<byte> EndMarker => [0, 0, 0, 0, 0, 0, 0, 1];

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        source.BigEndian = true;
        source.Skip(4);
        (int width, int height) = options.CheckSize(source.ReadUInt32(), source.ReadUInt32());
        (int channels, int colourSpace) = (source.ReadByte(), source.ReadByte());
        if (channels is not (3 or 4) || colourSpace > 1)
            throw source.Damaged("its header is not valid");

        // Writers set this whatever their pixels are, and viewers ignore it.
        if (colourSpace == 1)
            options.Warn?.Invoke(new("QOI's mark of linear light was dropped, and the picture is taken for sRGB", "gamma"));
        source.Require((long)width * height / LongestRun + EndMarker.Length);
        return new QoiReader(source, new PictureInfo(width, height, channels));
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        for (; !row.IsEmpty; row = row[Info.Channels..])
        {
            if (--_repeats < 0)
                ReadPixel();
            (row[0], row[1], row[2]) = (_pixel.R, _pixel.G, _pixel.B);
            if (Info.HasAlpha)
                row[3] = _pixel.A;
        }
        if (y == Info.Height - 1 && !EndMarker.SequenceEqual(source.ReadBytes(EndMarker.Length)))
            throw source.Damaged("its pixels do not end at its end marker");
    }

    private void ReadPixel()
    {
        byte code = source.ReadByte();
        int low = code & 63;
        _repeats = 0;
        switch (code >> 6)
        {
            case Index: _pixel = _seen[low]; break;
            case Difference: Add((low >> 4) - 2, (low >> 2 & 3) - 2, (low & 3) - 2); break;
            case Luma:
                (int green, int others) = (low - 32, source.ReadByte());
                Add(green + (others >> 4) - 8, green, green + (others & 15) - 8);
                break;
            case var _ when code >= Rgb:
                _pixel = (source.ReadByte(), source.ReadByte(), source.ReadByte(), code == Rgba ? source.ReadByte() : _pixel.A);
                break;
            default: _repeats = low; break;
        }
        _seen[(3 * _pixel.R + 5 * _pixel.G + 7 * _pixel.B + 11 * _pixel.A) % _seen.Length] = _pixel;
    }

    private void Add(int red, int green, int blue) =>
        _pixel = ((byte)(_pixel.R + red), (byte)(_pixel.G + green), (byte)(_pixel.B + blue), _pixel.A);
}
