namespace OmegaK.Reference;

/// <summary>format-lossy.md, "Steps".</summary>
internal sealed class Steps
{
    private readonly long fileLogStep;
    private readonly int columns;
    private readonly int rows;
    private readonly long[,] notch;

    public Steps(RangeCoder coder, LossyHeader header, Tile tile)
    {
        fileLogStep = header.FileLogStep;
        (columns, rows) = (DivideUp(tile.Width, 32), DivideUp(tile.Height, 32));
        notch = new long[columns, rows];
        if (!header.StepVaries)
            return;

        AdaptiveNumber[] changes = Fresh<AdaptiveNumber>(3);
        for (int j = 0; j < rows; j++)
        {
            for (int i = 0; i < columns; i++)
            {
                long left = i > 0 ? notch[i - 1, j] : j > 0 ? notch[i, j - 1] : 0;
                long above = j > 0 ? notch[i, j - 1] : left;
                long change = changes[Min(Abs(left - above), 2)].ReadSigned(coder);
                notch[i, j] = Clamp(((left + above + 1) >> 1) + change, -16, 16);
            }
        }
    }

    public long LogStep(int x, int y, int scale)
    {
        long Notch(int di, int dj) => notch[Min(x / 32 + di, columns - 1), Min(y / 32 + dj, rows - 1)];

        long sum = scale < 3 ? 4 * Notch(0, 0) : Notch(0, 0) + Notch(1, 0) + Notch(0, 1) + Notch(1, 1);
        return Clamp(fileLogStep + 16 * sum, 1792, 4864);
    }
}
