using System.Runtime.InteropServices;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Subspaces;

/// <summary>Each coordinate's range cut into equal intervals. A unit is one interval in each coordinate of a subspace.</summary>
internal sealed class Grid
{
    /// <summary>A unit's key has one byte for each coordinate.</summary>
    public const int MaxIntervals = 255, MaxDimension = 8;

    private readonly byte[][] _bins;

    public Grid(Points points, int intervals)
    {
        (Count, Intervals) = (points.Count, intervals);
        _bins = [.. Enumerable.Range(0, points.Dimension).Select(column => Bin(points, column, intervals))];
    }

    private Grid(Grid other, byte[][] bins) => (Count, Intervals, _bins) = (other.Count, other.Intervals, bins);

    public int Count { get; }

    public int Intervals { get; }

    /// <summary>The coordinates that are not constant.</summary>
    public int[] Columns =>
        [.. Enumerable.Range(0, _bins.Length).Where(column => _bins[column].AsSpan().ContainsAnyExcept((byte)0))];

    /// <summary>The grid of the same values with each coordinate shuffled by itself, which makes them independent.</summary>
    public Grid Shuffled(SeededRandom random) =>
        new(this, Array.ConvertAll(_bins, bins => Array.ConvertAll(random.Sample(Count, Count), i => bins[i])));

    public ulong UnitOf(int point, int[] subspace)
    {
        ulong key = 0;
        foreach (int column in subspace)
            key = key << 8 | _bins[column][point];
        return key;
    }

    /// <summary>The number of points in each unit that has any.</summary>
    public Dictionary<ulong, int> Counts(int[] subspace)
    {
        var counts = new Dictionary<ulong, int>();
        for (int point = 0; point < Count; point++)
            CollectionsMarshal.GetValueRefOrAddDefault(counts, UnitOf(point, subspace), out _)++;
        return counts;
    }

    /// <summary>In nats.</summary>
    public double Entropy(int[] subspace) =>
        Counts(subspace).Values.Sum(count => count * Math.Log((double)Count / count)) / Count;

    /// <summary>The units that share a face with this one.</summary>
    public IEnumerable<ulong> Neighbours(ulong unit, int dimension)
    {
        for (int shift = 0; shift < 8 * dimension; shift += 8)
        {
            int bin = (byte)(unit >> shift);
            if (bin > 0)
                yield return unit - (1UL << shift);
            if (bin < Intervals - 1)
                yield return unit + (1UL << shift);
        }
    }

    private static byte[] Bin(Points points, int column, int intervals)
    {
        double[] values = [.. Enumerable.Range(0, points.Count).Select(i => (double)points[i][column])];
        double least = values.Min(), range = values.Max() - least;
        return Array.ConvertAll(values, value =>
            (byte)(range > 0 ? Math.Min(intervals - 1, (value - least) / range * intervals) : 0));
    }
}
