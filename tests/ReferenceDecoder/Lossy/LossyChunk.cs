namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The chunk", "Squares" and "The label".</summary>
internal sealed class LossyChunk
{
    private readonly LossyHeader header;
    private readonly RangeCoder coder;
    private readonly OwnLabels[] ownLabels;
    private readonly Levels levels;
    private readonly Canvas canvas;
    private readonly AdaptiveBit[] split =
        Table(32, c => AdaptiveBit.StartingAt((1 << 30) / (16384 + Exp256(1600 + 128 * c)), count: 62));

    public LossyChunk(LossyHeader header, Tile tile)
    {
        this.header = header;
        coder = new RangeCoder(tile.Chunk);
        Filters = Filter.ReadThree(coder, header.Version);
        ownLabels = Census.Read(coder, header.OwnFlats, tile);
        levels = new Levels(coder, header.Dictionary);
        canvas = new Canvas(8 * DivideUp(tile.Width, 8), 8 * DivideUp(tile.Height, 8));
        if (header.StepVaries)
            Steps.ReadNotches(coder, canvas);
    }

    public Filter[] Filters { get; }

    public Canvas Decode()
    {
        for (int y = 0; y < canvas.Height; y += 64)
        {
            for (int x = 0; x < canvas.Width; x += 64)
                DecodeSquare(x, y, 3);
        }
        return canvas;
    }

    private void DecodeSquare(int x, int y, int scale)
    {
        if (x >= canvas.Width || y >= canvas.Height)
            return;
        var square = new Square(x, y, scale, Steps.LogStep(header, canvas, x, y, scale));
        var border = new Border(canvas, square);
        var forecast = new Forecast(header, canvas, square, border);
        if (scale > 0 && split[Clamp(forecast.Out[42] + 2048, 0, 4095) / 128].Read(coder) == 1)
        {
            for (int quarter = 0; quarter < 4; quarter++)
                DecodeSquare(x + quarter % 2 * square.Side / 2, y + quarter / 2 * square.Side / 2, scale - 1);
        }
        else
        {
            DecodeBlock(square, border, forecast);
        }
    }

    private void DecodeBlock(Square square, Border border, Forecast forecast)
    {
        Family family = header.Dictionary.Families[square.Scale];
        int? place = ownLabels[square.Scale].Read(canvas, square);
        OwnFlat? own = place is null ? null : ownLabels[square.Scale].List[place.Value];
        int label = own is null ? ReadLabel(forecast.Out, header.Flats(square.Scale)) : header.Flats(square.Scale) + own.Number;
        Flat flat = own is null ? family.Flats[label] : own.WithMovedOffsets(family.Flats[0]);
        bool isFixed = own is { Fixed: true };
        Pose pose = isFixed ? Pose.Fixed : Pose.Of(border, forecast, header.Grey);

        (long[] half, int count) = levels.Read(flat, family, pose.State);

        var painting = new Painting(header, square, pose);
        if (!isFixed)
            painting.StartAtCentre(flat, border, forecast);
        if (own is not null)
            painting.AddOwnCentre(own);
        long[] residual = own is null ? Painting.Residual(flat, half) : own.Residual(half);
        painting.AddResidual(residual);
        painting.TurnBack();
        painting.Paint(canvas, painting.CellOf(residual) with { Label = label, Levels = count, Place = place });
    }

    private int ReadLabel(long[] forecast, int n)
    {
        long[] odds = forecast[43..(43 + n)];
        long largest = odds.Max();
        long[] w = [.. odds.Select(o => o + 3584 - largest).Select(l => l < 0 ? 0 : Exp256(l))];
        long unit = (65536L - n) * 16384 / w.Sum();
        long bound = 0;
        return coder.Symbol(Table(n, k => k == n - 1 ? 65536 : bound += 1 + ((w[k] * unit) >> 14)));
    }
}
