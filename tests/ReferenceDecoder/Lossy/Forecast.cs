namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The forecast".</summary>
internal sealed class Forecast
{
    private readonly LossyHeader header;
    private readonly Square square;
    private readonly Border border;

    public Forecast(LossyHeader header, Canvas canvas, Square square, Border border)
    {
        (this.header, this.square, this.border) = (header, square, border);
        long[] values = [.. border.Sides[0], .. border.Sides[1]];
        long[] mean = border.Mean;
        long fine = square.Fine;
        Amplitude = values.Sum(Abs) / 104 + fine / 16 + 1;

        long[] top = Description(border.TopReach, t => canvas.CellAt(square.X + t, square.Y - 1));
        long[] left = Description(border.LeftReach, t => canvas.CellAt(square.X - 1, square.Y + t));
        long BesideTimes(Func<long[], int, long> other) =>
            border.Sides.Sum(b => Sum(0, 6, i => Border.Beside(b, i) * other(b, i)));
        long squares = fine * fine / 8 + 1 + BesideTimes(Border.Beside);

        long[] inputs =
        [
            .. values.Select(value => RoundShift(value * (12582912 / Amplitude), 16)),
            .. border.Transposed ? left : top,
            .. border.Transposed ? top : left,
            (Log256(Amplitude) - Log256(fine / 16 + 1)) / 2 - 256,
            2 * Slope(BesideTimes((b, i) => b[38 + i]), squares),
            2 * Slope(BesideTimes((b, i) => b[45 + i]), squares),
            2 * Slope(mean[1], mean[0] + 8192),
            2 * Slope(mean[2], mean[0] + 8192),
            mean[0] >> 4,
            border.Sign * (mean[0] >> 4),
            128 * border.Sign,
            border.Transposed ? 128 : -128,
            Clamp(square.LogStep - 3328, -768, 768) / 2,
            32 * header.LumaTilt,
            32 * (header.PurpleStep - 8),
            header.Grey ? 256 : 0,
            header.PlainOnly ? 256 : 0,
            .. header.Version == 2 ? new Outskirts(canvas, square, border).Values() : [],
        ];
        Out = header.Dictionary.Families[square.Scale].Forecaster.Apply(inputs);
    }

    public long Amplitude { get; }

    public long[] Out { get; }

    private long[] Description(int reach, Func<int, Cell> cellAlong)
    {
        long[] d = new long[21];
        if (reach == 0)
        {
            d[19] = -512;
            return d;
        }

        int scale = square.Scale;
        Cell CellOf(int t) => cellAlong(Min(t, reach - 1));
        long Total(Func<Cell, long> term) => Sum(0, square.Side / 8 - 1, i => term(CellOf(8 * i)));
        long Busy(long a) => (Log256(Under2To(29, (square.Step >> 4) + 4 * a)) - Log256(square.Step >> 4)) >> 1;

        Cell first = CellOf(0);
        if (first.Label < header.Flats(first.Scale))
        {
            int before = header.Dictionary.Count[..first.Scale].Sum();
            int row = 2 * (before + first.Label) + (first.Transposed == border.Transposed ? 0 : 1);
            for (int k = 0; k < 8; k++)
                d[k] = 4 * header.Dictionary.Families[scale].Signature[row][k];
        }
        for (int k = 0; k < 8; k++)
            d[8 + k] = Busy(Total(c => c.Activity[border.Transposed ? Axes.Flip(k) : k]) >> scale);
        d[16] = (2 * Total(c => c.OrangeSlope)) >> scale;
        d[17] = (2 * Total(c => c.PurpleSlope)) >> scale;
        d[18] = ((256 * Total(c => c.Scale)) >> scale) - 256 * scale;
        d[19] = reach > square.Side ? 256 : 0;
        d[20] = Busy(CellOf(square.Side).Activity.Sum() / 4);
        return d;
    }
}
