namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample".</summary>
internal sealed class NewSamples(RangeCoder coder, Neighbours tile, Predictors predictors, SpreadModel[] spreads)
{
    private readonly BlockLabels labels = new(coder, tile, predictors.Labels);
    private readonly LogitTables[] tables = Fresh<LogitTables>(tile.Channels);
    private readonly AdaptiveNumber[][] tail = Table(tile.Channels, _ => Fresh<AdaptiveNumber>(80));
    private readonly AdaptiveBit[][][] upper = Table(tile.Channels, _ => Table(16, _ => Fresh<AdaptiveBit>(4)));
    private long miss;

    public void Read(int x, int y, int c)
    {
        int label = labels.At(x, y);

        long p = predictors.Predict(x, y, c, label);
        int f = Min(4, 16 - tile.Bits);
        long spread = spreads[c].Spread(x, y, f);
        int o = FloorLog2(spread);
        int level = 4 * (o - 5) + (int)(spread >> (o - 2));
        int k = LogitTables.K(level);
        long t = (p - ((1 << k) - 1) * 512) >> (7 + k);
        long centre = t >> 3;
        long frac = t - 8 * centre;
        int octave = Clamp((level - 6) >> 2, 0, 5);

        long[] place = Array.ConvertAll(Guesses(x, y, c), g => Clamp((g >> k) - centre + 3, 0, 7));
        ArraySegment<long>[] rows =
        [
            tables[c].T0(level, frac),
            tables[c].T(1, place[0], place[1], octave),
            tables[c].T(2, place[2], place[3], octave),
            tables[c].T(3, place[4], place[5], octave),
            tables[c].T(4, label, octave),
            tables[c].T(5, miss, frac, octave),
            tables[c].T6(k, centre),
        ];
        int s = tables[c].ReadSymbol(coder, rows);
        miss = Clamp((8 * (s - 7) - frac + 15) >> 1, 0, 15);

        long sample = ReadValue(c, s, centre, level, k);
        tile.Samples[x, y, c] = sample;
        tile.Errors[x, y, c] = Min(Abs(1024 * sample - p) >> (10 - f), 32767);
    }

    private long[] Guesses(int x, int y, int c)
    {
        long S(int dx, int dy) => tile.S(x, y, new(dx, dy, c));
        long G(int dx, int dy, int j) => S(dx, dy) + tile.Samples[x, y, j] - tile.S(x, y, new(dx, dy, j));

        return c switch
        {
            0 => [S(-1, 0), S(0, -1), S(-1, -1), S(1, -1), S(-1, 0) + S(0, -1) - S(-1, -1), 2 * S(0, -1) - S(0, -2)],
            1 => [G(-1, 0, 0), G(0, -1, 0), G(-1, -1, 0), G(1, -1, 0), S(-1, 0), S(0, -1)],
            _ => [G(-1, 0, 0), G(0, -1, 0), G(-1, -1, 0), G(1, -1, 0), G(-1, 0, c - 1), G(0, -1, c - 1)],
        };
    }

    private long ReadValue(int c, int s, long centre, int level, int k)
    {
        long bin = centre + s - 7;
        if (s == 0)
            bin -= tail[c][level].Read(coder);
        if (s == 15)
            bin += tail[c][level].Read(coder);
        long sample = bin * (1 << k);
        if (k > 0)
            sample += upper[c][s][level % 4].Read(coder) << (k - 1);
        if (k > 1)
            sample += coder.Bits(k - 1);
        RefuseIf(sample < 0 || sample >= 1 << tile.Bits, "A sample is outside its range.");
        return sample;
    }
}
