namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The forecast": the inputs that version 2 adds.</summary>
internal sealed class Outskirts(Canvas canvas, Square square, Border border)
{
    private readonly int x = square.X, y = square.Y, side = square.Side;

    public long[] Values() =>
    [
        .. Ring(side + 1),
        .. Ring(2 * side + 25),
        .. OfSide(isLeft: border.Transposed),
        .. OfSide(isLeft: !border.Transposed),
    ];

    private long[] Ring(int r)
    {
        (int X, int Y, bool Taken)[] samples =
        [
            (x - r, Min(y + side / 2, canvas.Height - 1), x >= r),
            (Min(x + side / 2, canvas.Width - 1), y - r, y >= r),
            (x - r / 2, y - r / 2, x >= r && y >= r),
            (x + side, y - r, y >= r && x + side < canvas.Width && Border.ComesEarlier(x + side, y - r, square)),
        ];
        Cell[] cells = [.. from sample in samples where sample.Taken select canvas.CellAt(sample.X, sample.Y)];
        if (cells.Length == 0)
            return Table(8, _ => -128L);

        long unit = cells.Length * (square.Step >> 4);
        long Activity(int k) => cells.Sum(c => c.Activity[border.Transposed ? Axes.Flip(k) : k]);
        return Table(8, k => (Log256(Under2To(29, unit + 4 * Activity(k))) - Log256(unit)) >> 1);
    }

    private long[] OfSide(bool isLeft)
    {
        (int place, int reach) = isLeft ? (x, border.LeftReach) : (y, border.TopReach);
        Cell CellAlong(int t) => isLeft ? canvas.CellAt(x - 1, y + t) : canvas.CellAt(x + t, y - 1);
        int Levels(int t) => reach == 0 ? 0 : CellAlong(Min(t, reach - 1)).Levels;
        return
        [
            place / side % 2 == 1 ? 128 : -128,
            place / (2 * side) % 2 == 1 ? 128 : -128,
            Log256(1 + Levels(0)) / 4 - 256,
            Log256(1 + Levels(side)) / 4 - 256,
        ];
    }
}
