namespace OmegaK.Reference;

/// <summary>format-lossy.md, "Painting": one block's point, from its centre to its cells and samples.</summary>
internal sealed class Painting(LossyHeader header, Square square, Pose pose)
{
    private const long Largest = 1 << 18;

    private readonly Axis[] axes = Axes.Of(square.Scale);
    private readonly long[] factor = header.Factors[square.Scale];
    private readonly long[] point = new long[Axes.Of(square.Scale).Length];

    public static long[] Residual(Flat flat, long[] half) => Table(half.Length - flat.Dimension + flat.Span, a =>
        a < flat.Span ? flat.Basis?.Product(half, a) ?? 128 * half[a] : 128 * half[flat.Dimension + a - flat.Span]);

    public void StartAtCentre(Flat flat, Border border, Forecast forecast)
    {
        long[] hints = Table(24, i => Clamp(RoundShift(forecast.Out[16 + i] * forecast.Amplitude, 8), -32767, 32767));
        long[] predictors = [.. Turn(border.Sides[0]), .. Turn(border.Sides[1]), .. hints];
        flat.Centre.Apply(flat.Moves is null ? predictors : Array.ConvertAll(flat.Moves.Apply(predictors), Sat)).CopyTo(point, 0);
    }

    /// <summary>format-own-flats.md, "The centre".</summary>
    public void AddOwnCentre(OwnFlat own)
    {
        long centreStep = Exp256(header.FileLogStep - 64 * own.Fineness);
        for (int a = 0; a < own.Centre.Length; a++)
            point[a] += Clamp(RoundShift(own.Centre[a] * centreStep * factor[a], 12 + square.Scale), -65528, 65528);
    }

    public void AddResidual(long[] residual)
    {
        for (int a = 0; a < point.Length; a++)
        {
            long product = Under2To(30, residual[a]) * Under2To(31, square.Step * factor[a]);
            point[a] += Clamp(RoundShift(product, 20 + square.Scale), -Largest, Largest);
        }
    }

    public void TurnBack()
    {
        foreach ((int l, int o, int p) in Axes.Triples(square.Scale))
        {
            (point[p], point[l]) = pose.Purple.Rotate(point[p], point[l]);
            (point[o], point[l]) = pose.Orange.Rotate(point[o], point[l]);
        }
        Under2To(21, point.Max(Abs));
    }

    public Cell CellOf(long[] residual)
    {
        long[] bands = new long[8];
        for (int a = 0; a < axes.Length; a++)
            bands[Axes.Band(axes[a], square.Side)] += Abs(residual[a]);
        long[] activity = new long[8];
        for (int k = 0; k < 8; k++)
        {
            activity[pose.Transposed ? Axes.Flip(k) : k] =
                Min(Under2To(59, bands[k] * square.Step) >> (12 + square.Scale), 1 << 24);
        }

        (int L, int O, int P)[] triples = Axes.Triples(square.Scale)[1..17];
        long squares = square.Fine * square.Fine + 1 + triples.Sum(t => point[t.L] * point[t.L]);
        return new Cell(square.Scale, square.Step, activity)
        {
            Transposed = pose.Transposed,
            OrangeSlope = header.Grey ? 0 : Slope(triples.Sum(t => point[t.L] * point[t.O]), squares),
            PurpleSlope = header.Grey ? 0 : Slope(triples.Sum(t => point[t.L] * point[t.P]), squares),
        };
    }

    public void Paint(Canvas canvas, Cell cell)
    {
        long[][,] samples = Table(header.Planes, SamplesOf);
        for (int y = square.Y; y < Min(square.Y + square.Side, canvas.Height); y++)
        {
            for (int x = square.X; x < Min(square.X + square.Side, canvas.Width); x++)
            {
                canvas.CellAt(x, y) = cell;
                for (int p = 0; p < samples.Length; p++)
                    canvas.Planes[p, x, y] = samples[p][x - square.X, y - square.Y];
            }
        }
    }

    private long[] Turn(long[] b)
    {
        long[] turned = new long[52];
        long[] change = new long[7];
        for (int i = 0; i < 7; i++)
        {
            (long l, turned[38 + i]) = pose.Orange.Rotate(Border.Beside(b, i), b[38 + i]);
            (l, turned[45 + i]) = pose.Purple.Rotate(l, b[45 + i]);
            change[i] = l - Border.Beside(b, i);
        }
        for (int j = 0; j < 38; j++)
        {
            int i = j < 17 ? j : j < 29 ? j - 17 : j - 29;
            turned[j] = Clamp(b[j] + change[Min((i + 1) / 2, 6)], -32767, 32767);
        }
        return turned;
    }

    private long[,] SamplesOf(int p)
    {
        long[,] f = new long[square.Side, square.Side];
        long constant = 0;
        for (int a = 0; a < axes.Length; a++)
        {
            (int plane, int u, int v) = axes[a];
            if (plane != p)
                continue;
            if (u == 0 && v == 0)
                constant = 8 * pose.Mean[p] + pose.Sign * Clamp(point[a], -Largest, Largest);
            else
                f[pose.Transposed ? u : v, pose.Transposed ? v : u] = Sat(RoundShift(pose.Sign * point[a], 1));
        }
        return Waves.Samples(f, constant, square.Scale);
    }
}
