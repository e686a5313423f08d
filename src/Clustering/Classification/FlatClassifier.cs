using OmegaK.Clustering.Classification;
using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering;

/// <summary>Classification by nearest flat: fits k flats to each class, and gives a new point the class of the nearest.</summary>
public sealed record FlatClassifier
{
    private const int Folds = 5, MostDimensionsTried = 40;

    /// <summary>The number of flats of each class. The default is 1.</summary>
    public int FlatsPerClass { get; init => field = Require.AtLeast(value, 1); } = 1;

    /// <summary>The flats' dimension. By default, the one up to 40 that five-fold cross-validation finds best.</summary>
    public int? Dimension { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>Whether every flat must pass through the origin.</summary>
    public bool ThroughOrigin { get; init; }

    /// <summary>What is then trained to push the classes apart. The default is nothing.</summary>
    public Discrimination Discrimination { get; init; }

    /// <inheritdoc cref="Clusterer.Seed"/>
    public int Seed { get; init; }

    /// <inheritdoc cref="Clusterer.Threads"/>
    public int Threads { get; init => field = Require.AtLeast(value, 0); }

    /// <summary>Fits the flats to points whose classes, which may be any numbers, are known.</summary>
    /// <exception cref="ArgumentException">There is not one class for each point, or the flats would fill the space.</exception>
    public ClassModel Fit(Points points, IReadOnlyList<int> classes, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(points);
        ArgumentNullException.ThrowIfNull(classes);
        if (classes.Count != points.Count)
            throw new ArgumentException($"there are {classes.Count} classes for {points.Count} points");
        Require.RoomForFlats(points, Dimension ?? 0);

        var workers = new Workers(Threads, cancellationToken);
        int dimension = Dimension ?? CrossValidate(points, classes, workers);
        ClassMetric[] metrics = [.. FitClasses(points, classes, Enumerable.Range(0, points.Count), dimension, dimension, workers)
            .Select(each => new ClassMetric(each.Class, each.Flat))];
        if (Discrimination != Discrimination.None)
            metrics = DiscriminativeTraining.Run(metrics, points, [.. classes], this, workers);
        return new ClassModel(metrics, dimension, Threads);
    }

    /// <summary>Each class's flats, fitted for a range of dimensions. A flat keeps only the axes that its points span.</summary>
    private (int Class, Flat Flat)[] FitClasses(
        Points points, IReadOnlyList<int> classes, IEnumerable<int> indices, int lowest, int highest, Workers workers)
    {
        IGrouping<int, int>[] groups = [.. indices.GroupBy(i => classes[i]).OrderBy(group => group.Key)];
        return [.. workers.Map(groups.Length, i =>
        {
            Points own = points.Subset(groups[i]);
            int k = Math.Min(FlatsPerClass, own.Count);
            var method = new OmegaKMeans(k, Weights.Dimensions(lowest, highest))
            {
                ThroughOrigin = ThroughOrigin,
                Seed = Seed,
                Threads = 1,
                Restarts = k == 1 ? 1 : 4,
            };
            return method.Fit(own, workers.CancellationToken).Clusters.Select(cluster =>
                (groups[i].Key, cluster.Flat.Leading(Math.Min(highest, cluster.Eigenvalues.Count(value => value > 0)))));
        }).SelectMany(flats => flats)];
    }

    /// <summary>
    /// The lowest dimension with the fewest errors on held-out points. One fit of each fold serves all dimensions.
    /// </summary>
    private int CrossValidate(Points points, IReadOnlyList<int> classes, Workers workers)
    {
        int highest = Math.Min(MostDimensionsTried, points.Dimension - 1), lowest = ThroughOrigin ? Math.Min(1, highest) : 0;
        int[] order = [.. new SeededRandom(Seed).Sample(points.Count, points.Count).OrderBy(i => classes[i])];
        int[] errors = new int[highest + 1];
        for (int fold = 0; fold < Folds && points.Count > 1; fold++)
        {
            int[] held = [.. order.Where((_, place) => place % Folds == fold)];
            (int Class, Flat Flat)[] flats = FitClasses(points, classes, order.Except(held), lowest, highest, workers);
            int[][] all = workers.Map(held.Length, i => Guesses(points, held[i], flats, highest));
            foreach ((int point, int[] guesses) in held.Zip(all))
            {
                for (int dimension = 0; dimension <= highest; dimension++)
                    errors[dimension] += guesses[dimension] == classes[point] ? 0 : 1;
            }
        }
        return Enumerable.Range(lowest, highest - lowest + 1).MinBy(dimension => errors[dimension]);
    }

    /// <summary>The class of a point's nearest flat, with the flats cut to each dimension from 0.</summary>
    private static int[] Guesses(Points points, int point, (int Class, Flat Flat)[] flats, int highest)
    {
        var nearest = new Assignment(highest + 1, null);
        foreach ((int label, Flat flat) in flats)
        {
            double[] coordinates = flat.Coordinates(points[point]);
            double distance = Kernels.Vectors.SquaredDistance(points[point], flat.CentreSpan);
            for (int dimension = 0; dimension <= highest; dimension++)
            {
                nearest.Offer(dimension, label, distance);
                distance -= dimension < coordinates.Length ? coordinates[dimension] * coordinates[dimension] : 0;
            }
        }
        return nearest.Labels;
    }
}
