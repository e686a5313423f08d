namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>Decodes a lossless bitstream of RFC 9649 a row at a time: its pixels, and then its transforms, last first.</summary>
internal sealed class LosslessRows
{
    private const int PredictorKind = 0, CrossColourKind = 1, GreenKind = 2;

    private readonly Stack<Undo> _transforms = [];
    private readonly PixelStream _pixels;
    private readonly uint[] _row;
    private int _y;

    /// <param name="bits">Starts after the header that gives the size.</param>
    public LosslessRows(WebPBits bits, int width, int height)
    {
        _row = new uint[width];
        for (HashSet<int> seen = []; bits.ReadFlag();)
        {
            int kind = bits.Read(2);
            _transforms.Push(!seen.Add(kind) ? throw bits.Source.Undecodable() : kind switch
            {
                PredictorKind => new WebPPredictor(new BlockImage(bits, width, height), width).Undo,
                CrossColourKind => CrossColour(new BlockImage(bits, width, height), width),
                GreenKind => AddGreen(width),
                _ => LookUp(bits, ref width),
            });
        }
        _pixels = new PixelStream(bits, width, height, isMain: true);
    }

    private delegate void Undo(int y, Span<uint> row);

    /// <summary>The next row as ARGB, which is valid until the one after.</summary>
    public ReadOnlySpan<uint> Next()
    {
        _pixels.ReadRow(_y, _row);
        foreach (Undo undo in _transforms)
            undo(_y, _row);
        _y++;
        return _row;
    }

    private static Undo AddGreen(int width) => (_, row) =>
    {
        foreach (ref uint pixel in row[..width])
            pixel = WebPPredictor.Add(pixel, (byte)(pixel >> 8) * 0x10001u);
    };

    /// <summary>A block's three factors, in 32nds, take green to red, green to blue and red to blue.</summary>
    private static Undo CrossColour(BlockImage factors, int width) => (y, row) =>
    {
        static int Times(uint factor, uint value) => ((sbyte)factor * (sbyte)value) >> 5;
        for (int x = 0; x < width; x++)
        {
            (uint pixel, uint factor) = (row[x], factors[x, y]);
            uint red = (byte)((pixel >> 16) + Times(factor, pixel >> 8));
            uint blue = (byte)(pixel + Times(factor >> 8, pixel >> 8) + Times(factor >> 16, red));
            row[x] = pixel & 0xFF00FF00 | red << 16 | blue;
        }
    };

    /// <summary>Green holds an index into a palette. With few colours it holds several, which narrows the coded image.</summary>
    private static Undo LookUp(WebPBits bits, ref int width)
    {
        uint[] palette = PixelStream.ReadWhole(bits, 1 + bits.Read(8), 1);
        for (int i = 1; i < palette.Length; i++)
            palette[i] = WebPPredictor.Add(palette[i], palette[i - 1]);
        int shift = palette.Length switch { <= 2 => 3, <= 4 => 2, <= 16 => 1, _ => 0 }, indexBits = 8 >> shift, full = width;
        width = BlockImage.Shrink(width, shift);
        return (_, row) =>
        {
            for (int x = full - 1; x >= 0; x--)
            {
                int index = (byte)(row[x >> shift] >> 8) >> (x * indexBits & 7) & ((1 << indexBits) - 1);
                row[x] = index < palette.Length ? palette[index] : 0;
            }
        };
    }
}
