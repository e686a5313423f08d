using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Density;

/// <summary>DENCLUE's grid: the points of each cube of edge 2σ.</summary>
internal static class Cubes
{
    /// <summary>In units of σ: cubes whose means are this near are connected, and influence reaches no further.</summary>
    public const double Horizon = 4;

    /// <summary>In more coordinates than this, a cube's corners are too far apart for it to be treated as a whole.</summary>
    public const int MostSummed = 6;

    /// <summary>The cubes of at least <paramref name="populated"/> points, and the cubes that connect to those.</summary>
    public static int[][] Of(Points points, double sigma, int populated)
    {
        var numbers = new Dictionary<int, int>(EqualityComparer<int>.Create(ShareCube, Hash));
        int[] labels = new int[points.Count];
        for (int i = 0; i < labels.Length; i++)
        {
            if (!numbers.TryGetValue(i, out labels[i]))
                numbers.Add(i, labels[i] = numbers.Count);
        }

        int[][] cubes = Labelling.Members(labels, numbers.Count);
        int[] full = [.. Enumerable.Range(0, cubes.Length).Where(cube => cubes[cube].Length >= populated)];
        if (full.Length == 0 || full.Length == cubes.Length)
            return cubes[..full.Length];
        Points means = Points.FromRows(cubes.Select(cube => Moments.Mean(points, cube)));
        var tree = new BoxTree(means, full);
        return [.. cubes.Where((_, i) => Math.Sqrt(tree.Nearest(means.Widened(i), 1)[0].SquaredDistance) <= Horizon * sigma)];

        double Step(float value) => Math.Floor(value / (2 * sigma));

        bool ShareCube(int first, int second)
        {
            for (int j = 0; j < points.Dimension; j++)
            {
                if (Step(points[first][j]) != Step(points[second][j]))
                    return false;
            }
            return true;
        }

        int Hash(int point)
        {
            var hash = new HashCode();
            foreach (float value in points[point])
                hash.Add(Step(value));
            return hash.ToHashCode();
        }
    }
}
