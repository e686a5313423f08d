namespace OmegaK.Reference;

/// <summary>format-lossy.md, "Steps".</summary>
internal static class Steps
{
    public static void ReadNotches(RangeCoder coder, Canvas canvas)
    {
        AdaptiveNumber[] changes = Fresh<AdaptiveNumber>(3);
        for (int y = 0; y < canvas.Height; y += 32)
        {
            for (int x = 0; x < canvas.Width; x += 32)
            {
                long left = x > 0 ? canvas.NotchAt(x - 32, y) : y > 0 ? canvas.NotchAt(x, y - 32) : 0;
                long above = y > 0 ? canvas.NotchAt(x, y - 32) : left;
                long change = changes[Min(Abs(left - above), 2)].ReadSigned(coder);
                canvas.NotchAt(x, y) = Clamp(((left + above + 1) >> 1) + change, -16, 16);
            }
        }
    }

    public static long LogStep(LossyHeader header, Canvas canvas, int x, int y, int scale)
    {
        long Notch(int dx, int dy) => canvas.NotchAt(Min(x + dx, canvas.Width - 1), Min(y + dy, canvas.Height - 1));

        long sum = scale < 3 ? 4 * Notch(0, 0) : Notch(0, 0) + Notch(32, 0) + Notch(0, 32) + Notch(32, 32);
        return Clamp(header.FileLogStep + 16 * sum, 1792, 4864);
    }
}
