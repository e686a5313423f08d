using System.Numerics;

namespace OmegaK.Reference;

/// <summary>format-restoration.md, "Version 1": one layer of the network.</summary>
internal sealed class RestorationLayer(ByteReader reader)
{
    private readonly long[][] bias = Table(3, _ => Table(16, _ => reader.I32()));
    private readonly int[][][][] weight = Table(3, _ => Table(3, _ => Table(16, _ => Table(16, _ => (int)reader.I16()))));

    /// <summary>Turns the channels x into the channels y. Both are indexed by i, j and channel.</summary>
    public long[][][] Apply(long[][][] x, long[] condition)
    {
        int[] start = Table(16, o => (int)Wrap(1024 + Sum(0, 2, k => bias[k][o] * condition[k])));
        return Table(x.Length, i => Table(x[0].Length, j => At(x, i, j, start)));
    }

    private long[] At(long[][][] x, int i, int j, int[] start)
    {
        int[] sum = [.. start];
        for (int r = 0; r < 3; r++)
        {
            for (int c = 0; c < 3; c++)
            {
                bool exists = i + c - 1 >= 0 && i + c - 1 < x.Length && j + r - 1 >= 0 && j + r - 1 < x[0].Length;
                if (exists)
                    Add(sum, weight[r][c], x[i + c - 1][j + r - 1]);
            }
        }
        return Array.ConvertAll(sum, total => Sat(total >> 11));
    }

    /// <summary>The busiest loop of the decoder. The lanes of a vector wrap, as the specification's sum does.</summary>
    private static void Add(int[] sum, int[][] weights, long[] channels)
    {
        for (int o = 0; o < 16; o += Vector<int>.Count)
        {
            var total = new Vector<int>(sum, o);
            for (int n = 0; n < 16; n++)
                total += new Vector<int>(weights[n], o) * (int)channels[n];
            total.CopyTo(sum, o);
        }
    }
}
