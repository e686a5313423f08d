using OmegaK.Clustering;

namespace OmegaK.Codec.Analysis;

/// <summary>Clusters a picture's blocks once by (ω,k)-means, and then counts the parameters at any budget.</summary>
/// <remarks>
/// Eigenvectors take most of the time, and their cost grows with the cube of the dimension. So each stage runs most of its
/// rounds on the blocks' leading principal coordinates, and only its last ones on the blocks themselves.
/// </remarks>
internal sealed class ParameterSearch
{
    private const int RoughRounds = 20, RoughReassignments = 40, ExactRounds = 3, LeastRoughDimension = 32;

    private readonly Points _blocks;
    private readonly Cluster _whole;
    private readonly FlatModel _model;
    private readonly int _threads;

    /// <summary>Makes <paramref name="k"/> clusters, or one for each block if there are fewer.</summary>
    /// <exception cref="OmkException">The weights are all on flats that would fill the blocks' space.</exception>
    public ParameterSearch(Points blocks, int k, Weights weights, int seed, int threads)
    {
        if (!weights.Values.Take(blocks.Dimension).Any(weight => weight > 0))
            throw new OmkException($"ω needs weight on a dimension below {blocks.Dimension}, which is that of a block");
        (_blocks, _threads, k) = (blocks, threads, Math.Min(k, blocks.Count));
        _whole = Pca.Fit(blocks, threads);

        var rough = new OmegaKMeans(k, weights) { Seed = seed, Restarts = 1, MaxIterations = RoughRounds, Threads = threads };
        _model = Continue(rough.Fit(Leading(weights.MaxDimension)), blocks, weights, ExactRounds);
    }

    /// <summary>The paper's steps 2 to 6: the clusters stay as they are, and the budget gives them dimensions.</summary>
    public ParameterCount ToTheLetter(double budget) => Count(_model, budget, rounds: 0, toTheLetter: true);

    /// <summary>Also moves blocks to the flats where they cost least. It never has more parameters than the letter.</summary>
    public ParameterCount Reassigned(double budget)
    {
        Points leading = Leading(ErrorBudget.UniformDimension([_whole], budget));
        double left = Math.Max(0, budget - _whole.Error(leading.Dimension));
        Allocation rough = Reassign(leading, Analyse(_model, leading), left, RoughReassignments);
        ParameterCount moved = Count(Analyse(rough, _blocks), budget, ExactRounds, toTheLetter: false);
        ParameterCount unmoved = Count(_model, budget, rounds: 0, toTheLetter: false);
        return moved.Parameters.Adaptive < unmoved.Parameters.Adaptive ? moved : unmoved;
    }

    private ParameterCount Count(FlatModel start, double budget, int rounds, bool toTheLetter) =>
        new(Reassign(_blocks, start, budget, rounds), _whole, budget, toTheLetter);

    /// <summary>The blocks in a space with room for flats of this dimension to differ.</summary>
    private Points Leading(int dimension) => Math.Max(LeastRoughDimension, 2 * dimension) is var room && room < _blocks.Dimension
        ? _whole.Flat.Leading(room).Coordinates(_blocks)
        : _blocks;

    private FlatModel Analyse(Partition clusters, Points points) => Continue(clusters, points, new Weights(1), rounds: 1);

    private FlatModel Continue(Partition start, Points points, Weights weights, int rounds) =>
        new OmegaKMeans(start.ClusterCount, weights) { InitialLabels = start.Labels, MaxIterations = rounds, Threads = _threads }
            .Fit(points);

    private Allocation Reassign(Points points, FlatModel start, double budget, int rounds) =>
        new Reassignment(budget) { MaxIterations = rounds, Threads = _threads }.Fit(points, start);
}
