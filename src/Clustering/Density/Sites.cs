using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Density;

/// <summary>The few points of each cube that climb the density. Each of the others follows the nearest of them.</summary>
/// <param name="OfPoint">Each point's site, or noise for a point of a cube that was not kept.</param>
internal sealed record Sites(Points Places, int[] OfPoint)
{
    // In units of σ. The density hardly changes over this distance.
    private const double Spacing = 0.15;

    // Enough that the border between two clusters in a plane is drawn to a quarter of σ.
    private const int MostInCube = 16;

    public static Sites Of(Points points, int[][] cubes, double sigma, Workers workers)
    {
        int[] leaders = new int[points.Count], numbers = new int[points.Count];
        Array.Fill(leaders, Partition.Noise);
        workers.For(cubes.Length, cube => Lead(points, cubes[cube], sigma, leaders));

        int[] sites = [.. cubes.SelectMany(cube => cube).Where(point => leaders[point] == point)];
        foreach ((int number, int point) in sites.Index())
            numbers[point] = number;
        return new(points.Subset(sites), Array.ConvertAll(leaders, leader => leader < 0 ? leader : numbers[leader]));
    }

    /// <summary>Takes as the next site the point that is furthest from those before.</summary>
    private static void Lead(Points points, int[] cube, double sigma, int[] leaders)
    {
        int most = points.Dimension <= Cubes.MostSummed ? MostInCube : cube.Length;
        double[] squares = [.. cube.Select(_ => double.PositiveInfinity)];
        for (int count = 0, next = 0; count < most && Math.Sqrt(squares[next]) > Spacing * sigma; count++)
        {
            double[] place = points.Widened(cube[next]);
            for (int i = 0; i < cube.Length; i++)
            {
                if (Vectors.SquaredDistance(points[cube[i]], place) is var square && square < squares[i])
                    (squares[i], leaders[cube[i]]) = (square, cube[next]);
            }
            next = Vectors.IndexOfMax(squares);
        }
    }
}
