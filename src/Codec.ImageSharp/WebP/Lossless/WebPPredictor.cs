namespace OmegaK.ImageSharp.WebP.Lossless;

/// <summary>Adds to each pixel its guess from four neighbours, by one of fourteen rules that its block names.</summary>
internal sealed class WebPPredictor(BlockImage rules, int width)
{
    private const uint Black = 0xFF000000, EvenBytes = 0x00FF00FF;

    // With one more pixel: above and right of a row's last lies that row's own first.
    private readonly uint[] _above = new uint[width + 1];

    /// <summary>Adds each channel by itself, modulo 256.</summary>
    public static uint Add(uint a, uint b) =>
        ((a & EvenBytes) + (b & EvenBytes)) & EvenBytes | ((a & ~EvenBytes) + (b & ~EvenBytes)) & ~EvenBytes;

    public void Undo(int y, Span<uint> row)
    {
        Span<uint> above = _above;
        uint left = above[width] = row[0] = Add(row[0], y == 0 ? Black : above[0]);
        for (int x = 1; x < width; x++)
            left = row[x] = Add(row[x], y == 0 ? left : Guess(rules[x, y] >> 8 & 15, left, above[x - 1], above[x], above[x + 1]));
        row[..width].CopyTo(above);
    }

    private static uint Guess(uint rule, uint left, uint corner, uint top, uint right) => rule switch
    {
        1 => left,
        2 => top,
        3 => right,
        4 => corner,
        5 => Mean(Mean(left, right), top),
        6 => Mean(left, corner),
        7 => Mean(left, top),
        8 => Mean(corner, top),
        9 => Mean(top, right),
        10 => Mean(Mean(left, corner), Mean(top, right)),
        11 => Distance(top, corner) < Distance(left, corner) ? left : top,
        12 => Extend(left, top, corner, divisor: 1),
        13 => Extend(Mean(left, top), Mean(left, top), corner, divisor: 2),
        _ => Black,
    };

    private static uint Mean(uint a, uint b) => (a & b) + (((a ^ b) & 0xFEFEFEFE) >> 1);

    private static int Distance(uint a, uint b)
    {
        int sum = 0;
        for (int shift = 0; shift < 32; shift += 8)
            sum += Math.Abs((byte)(a >> shift) - (byte)(b >> shift));
        return sum;
    }

    /// <summary>In each channel, a start plus a share of the way from one pixel to another, clamped.</summary>
    private static uint Extend(uint start, uint to, uint from, int divisor)
    {
        uint pixel = 0;
        for (int shift = 0; shift < 32; shift += 8)
        {
            int value = (byte)(start >> shift) + ((byte)(to >> shift) - (byte)(from >> shift)) / divisor;
            pixel |= (uint)Math.Clamp(value, 0, byte.MaxValue) << shift;
        }
        return pixel;
    }
}
