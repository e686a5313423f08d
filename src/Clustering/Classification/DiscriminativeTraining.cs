using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Classification;

/// <summary>
/// Stochastic descent on a margin: where a point is not clearly nearer to its own class than to any other, its own
/// nearest flat is drawn towards it and the nearest rival is pushed away.
/// </summary>
internal static class DiscriminativeTraining
{
    private const int Epochs = 30;
    private const double FirstRate = 0.05;

    // A point is safe when its own squared distance is below this share of its rival's.
    private const double Margin = 0.6;

    /// <summary>The metrics after the last of the epochs that made the fewest errors, or as they came if all made more.</summary>
    public static ClassMetric[] Run(ClassMetric[] start, Points points, int[] classes, FlatClassifier settings, Workers workers)
    {
        var random = new SeededRandom(settings.Seed);
        bool movesCentres = !settings.ThroughOrigin, movesDiscounts = settings.Discrimination == Discrimination.Metrics;
        (ClassMetric[] best, int fewest) = (start, Errors(start));
        ClassMetric[] metrics = Copy(start);
        for (int epoch = 0; epoch < Epochs; epoch++)
        {
            double rate = FirstRate * (Epochs - epoch) / Epochs;
            foreach (int point in random.Sample(points.Count, points.Count))
            {
                workers.CancellationToken.ThrowIfCancellationRequested();
                var ranked = metrics.Select(metric => (Metric: metric, Distance: metric.SquaredDistance(points[point])))
                    .OrderBy(each => each.Distance).ToList();
                var own = ranked.Find(each => each.Metric.Label == classes[point]);
                var rival = ranked.Find(each => each.Metric.Label != classes[point]);
                if (rival.Metric is null || own.Distance <= Margin * rival.Distance)
                    continue;
                own.Metric.Step(points[point], rate, movesCentres, movesDiscounts);
                rival.Metric.Step(points[point], -rate, movesCentres, movesDiscounts);
            }
            if (Errors(metrics) is var errors && errors <= fewest)
                (best, fewest) = (Copy(metrics), errors);
        }
        return best;

        int Errors(ClassMetric[] trial) =>
            ClassModel.Nearest(trial, points, workers).Where((label, i) => label != classes[i]).Count();
    }

    private static ClassMetric[] Copy(ClassMetric[] metrics) => Array.ConvertAll(metrics, metric => metric.Copy());
}
