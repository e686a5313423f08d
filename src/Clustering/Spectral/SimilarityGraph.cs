using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Neighbours;
using OmegaK.Clustering.Spectral;

namespace OmegaK.Clustering;

/// <summary>How points are joined into a graph.</summary>
public sealed class SimilarityGraph
{
    private const int DefaultNeighbours = 10, MaxEdges = Graph.MaxDensePoints * Graph.MaxDensePoints;

    // The last neighbour weighs about a fifth of the first, so that a few noisy points do not bridge two clusters.
    private const double Falloff = 3;

    // Lighter edges of the full graph change no eigenvector that can be computed, and leaving them out makes it sparse.
    private const double LightestEdge = 1e-8;

    private readonly Func<Points, Workers, Graph> _build;

    private SimilarityGraph(Func<Points, Workers, Graph> build) => _build = build;

    /// <summary>Joins two points if either is among the other's nearest, by a Gaussian weight whose width is local.</summary>
    /// <param name="count">The number of neighbours. By default 10, or a quarter of the points if that is fewer.</param>
    public static SimilarityGraph Nearest(int? count = null) => OfNeighbours(count, DefaultNeighbours, mutual: false);

    /// <summary>Joins two points if each is among the other's nearest, which keeps clusters of unlike density apart.</summary>
    /// <param name="count">The number of neighbours. By default 15, or a quarter of the points if that is fewer.</param>
    public static SimilarityGraph MutualNearest(int? count = null) =>
        OfNeighbours(count, DefaultNeighbours * 3 / 2, mutual: true);

    /// <summary>
    /// Joins the points that are closer than a radius, all with weight 1. It may have at most 25 million edges.
    /// </summary>
    /// <param name="radius">By default, one and a half times the median distance to the tenth neighbour.</param>
    public static SimilarityGraph Epsilon(double? radius = null)
    {
        Require.Positive(radius);
        return new((points, workers) =>
        {
            double square = Math.Pow(radius ?? 1.5 * TypicalReach(points, workers), 2);
            return OfDistances(points, distance => distance < square ? 1 : 0, workers);
        });
    }

    /// <summary>Joins every pair with weight exp(-|x - y|² / 2σ²). For at most 5,000 points.</summary>
    /// <param name="sigma">By default, half the median distance to the tenth neighbour.</param>
    public static SimilarityGraph Full(double? sigma = null)
    {
        Require.Positive(sigma);
        return new((points, workers) =>
        {
            Require.WithinLimit(points.Count, Graph.MaxDensePoints, "a fully connected graph");
            double width = sigma ?? TypicalReach(points, workers) / 2;
            return OfDistances(points, distance => Math.Exp(-distance / width / width / 2), workers);
        });
    }

    internal Graph Build(Points points, Workers workers) => _build(points, workers);

    private static int Affordable(int neighbours, Points points) => Math.Clamp(points.Count / 4, 1, neighbours);

    private static double TypicalReach(Points points, Workers workers) =>
        NearestNeighbours.TypicalReach(NearestNeighbours.Of(points, Affordable(DefaultNeighbours, points), workers));

    private static SimilarityGraph OfNeighbours(int? count, int byDefault, bool mutual)
    {
        Require.Positive(count);
        return new((points, workers) =>
        {
            RequireFewEdges((long)points.Count * Math.Min(count ?? 0, points.Count));
            Neighbour[][] nearest = NearestNeighbours.Of(points, count ?? Affordable(byDefault, points), workers);
            List<Edge>[] halves = [.. nearest.Select(_ => new List<Edge>())];
            for (int from = 0; from < nearest.Length; from++)
            {
                foreach ((int to, double distance) in nearest[from])
                {
                    double width = nearest[from][^1].SquaredDistance + nearest[to][^1].SquaredDistance;
                    float half = (float)(distance > 0 ? Math.Exp(-Falloff * distance / width) : 1) / 2;
                    halves[from].Add(new Edge(to, half));
                    halves[to].Add(new Edge(from, half));
                }
            }
            return new Graph(Array.ConvertAll(halves, own => own.GroupBy(edge => edge.To)
                .Where(both => !mutual || both.Count() == 2)
                .Select(both => new Edge(both.Key, both.Sum(edge => edge.Weight))).ToArray()));
        });
    }

    private static Graph OfDistances(Points points, Func<double, double> weightOf, Workers workers)
    {
        long total = 0;
        Edge[][] edges = new PairwiseDistances(points).Map(workers, (from, distances) =>
        {
            var own = new List<Edge>();
            for (int to = 0; to < distances.Length; to++)
            {
                if (to != from && weightOf(distances[to]) is > LightestEdge and double weight)
                    own.Add(new Edge(to, (float)weight));
            }
            return Interlocked.Add(ref total, own.Count) <= MaxEdges ? own.ToArray() : [];
        });
        RequireFewEdges(total);
        return new Graph(edges);
    }

    private static void RequireFewEdges(long count)
    {
        if (count > MaxEdges)
            throw new ArgumentException($"a graph is limited to {MaxEdges} edges, and this one has {count}");
    }
}
