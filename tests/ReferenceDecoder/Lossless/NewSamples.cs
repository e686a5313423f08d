namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample": the order of the steps, and step 4.</summary>
internal sealed class NewSamples(RangeCoder coder, Neighbours tile, Predictors predictors, SpreadModel[] spreads)
{
    private readonly BlockLabels labels = new(coder, tile, predictors.Labels);
    private readonly LogitTables[] tables = Table(tile.Channels, c => new LogitTables(tile, c, narrow: row => row));
    private readonly ValueReader[] values = Table(tile.Channels, c => new ValueReader(coder, tile, c, symbols: 16));
    private readonly long[] samplesSoFar = new long[tile.Channels];
    private long miss;

    public void Read(int x, int y, int c)
    {
        int label = labels.At(x, y);
        var at = new Prediction(predictors.Predict(x, y, c, label), spreads[c].Spread(x, y), Prediction.SerialFine);
        int s = ReadSymbol(tables[c].Rows(x, y, at, label, miss), samplesSoFar[c]++);
        miss = at.Miss(s);
        values[c].Read(x, y, at, s);
    }

    private static long Weight(long v) => (65536 + v - 65536 * (v >> 16)) >> (int)(1 - (v >> 16));

    private int ReadSymbol(ArraySegment<long>[] seven, long i)
    {
        long[] logit = new long[16];
        foreach (ArraySegment<long> row in seven)
        {
            for (int j = 0; j < 16; j++)
                logit[j] = Wrap(logit[j] + row[j]);
        }
        long largest = logit.Max();
        long[] w = Table(16, j => Weight(Clamp(Wrap(logit[j] - largest), -(1 << 20), 0)));
        long unit = 65520L * 32768 / w.Sum();
        long[] share = Table(16, j => ((w[j] * unit) >> 15) + 1);
        long bound = 0;
        int s = coder.Symbol(Table(16, j => j == 15 ? 65536 : bound += share[j]));

        long rate = 32 + 320 * 8192 / (8193 + 256 * (i / 256));
        foreach (ArraySegment<long> row in seven)
        {
            for (int j = 0; j < 16; j++)
                row[j] = Wrap(row[j] + ((((j == s ? 65536 : 0) - share[j]) * rate + 2048) >> 12));
        }
        return s;
    }
}
