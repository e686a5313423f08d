namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The samples": the sum of one plane's waves.</summary>
internal static class Waves
{
    /// <summary>Indexed by scale, frequency and position.</summary>
    private static readonly long[][][] Wave = Table(4, scale => OfSide(8 << scale));

    /// <summary>Takes F[v, u], and gives the samples by column and row.</summary>
    public static long[,] Samples(long[,] f, long constant, int scale)
    {
        int side = 8 << scale;
        long[][] wave = Wave[scale];
        long[,] samples = new long[side, side];
        long[] row = new long[side];
        for (int i = 0; i < side; i++)
        {
            for (int v = 0; v < side; v++)
            {
                long sum = 2048;
                for (int u = 0; u < side; u++)
                    sum += f[v, u] * wave[u][i];
                row[v] = Sat(Wrap(sum) >> 12);
            }
            for (int j = 0; j < side; j++)
            {
                long sum = 256 * constant + 1024;
                for (int v = 0; v < side; v++)
                    sum += row[v] * wave[v][j];
                samples[i, j] = Clamp(Wrap(sum) >> 11, -8191, 8191);
            }
        }
        return samples;
    }

    private static long[][] OfSide(int side) =>
        Table(side, f => Table(side, i => f == 0 ? 1448 : (long)Round(2048 * Cos(PI * (2 * i + 1) * f / (2 * side)))));
}
