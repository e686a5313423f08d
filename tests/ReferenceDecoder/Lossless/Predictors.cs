namespace OmegaK.Reference;

/// <summary>format-lossless.md, "Predictors".</summary>
internal sealed class Predictors
{
    private readonly Neighbours tile;
    private readonly AdaptiveNumber[] steps = Fresh<AdaptiveNumber>(4);
    private readonly Tap[][] taps;
    private readonly long[][][] weights;

    public Predictors(RangeCoder coder, Neighbours tile)
    {
        this.tile = tile;
        Labels = coder.Bits(6) + 1;
        int n = coder.Bits(5) + 1;
        int coarseness = coder.Bits(3);
        taps = Table(tile.Channels, c => tile.Taps(n, c));
        weights = Table(Labels, _ => Table(tile.Channels, c => ReadWeights(coder, c, coarseness)));
    }

    public int Labels { get; }

    /// <summary>The prediction P, in 1024ths.</summary>
    public long Predict(int x, int y, int c, int label)
    {
        long sum;
        if (y == 0)
        {
            sum = 1024 * tile.S(x, y, new(-1, 0, c));
            if (c > 0)
                sum += 1024 * (tile.S(x, y, new(0, 0, c - 1)) - tile.S(x, y, new(-1, 0, c - 1)));
        }
        else
        {
            sum = Wrap(Sum(0, taps[c].Length - 1, i => weights[label][c][i] * tile.S(x, y, taps[c][i])));
        }
        return Clamp(sum, 0, ((1L << tile.Bits) - 1) * 1024);
    }

    private long[] ReadWeights(RangeCoder coder, int c, int coarseness)
    {
        long[] weight = new long[taps[c].Length];
        weight[c] = 1024;
        for (int i = tile.Channels; i < weight.Length; i++)
        {
            (int dx, int dy, int channel) = taps[c][i];
            int k = (dx * dx + dy * dy) switch { <= 1 => 0, <= 4 => 1, <= 8 => 2, _ => 3 };
            weight[i] = steps[k].ReadSigned(coder) * (1 << coarseness);
            weight[channel] -= weight[i];
        }
        RefuseIf(weight.Max(Abs) > 32767, "A predictor's weight is too large.");
        return weight;
    }
}
