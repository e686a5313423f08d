using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>One fit, with the survey that chose its k and the iterations that led to it, where there are any.</summary>
internal sealed record ClusterRun(Partition Result, Survey? Survey, IReadOnlyList<ClusterModel> Steps)
{
    // The survey fits every k up to this, each from fewer starts than the fit that counts.
    private const int MostSurveyed = 12, SurveyRestarts = 4;

    /// <param name="create">Makes the method with a k.</param>
    /// <param name="criterion">How to choose a k that was not given; null to leave that to the method.</param>
    public static ClusterRun Of(Points points, Func<int?, Clusterer> create, int? k, Criterion? criterion, bool withSteps)
    {
        Survey? survey = null;
        if (k is null && criterion is not null)
        {
            // With a cluster for nearly every point, every criterion is at its best, and says nothing.
            int most = Math.Clamp((int)Math.Sqrt(points.Count) + 1, 3, MostSurveyed);
            survey = Survey.Run(points, trial => Hastened((IterativeClusterer)create(trial)), most);
            k = criterion.Choose(survey).ClusterCount;
        }

        var method = create(k);
        if (!withSteps || method is not IterativeClusterer iterative)
            return new(method.Fit(points), survey, []);
        var steps = StepsOfBestStart(iterative, points);
        return new(steps[^1], survey, steps);
    }

    private static IterativeClusterer Hastened(IterativeClusterer method) =>
        method with { Restarts = Math.Min(method.Restarts, SurveyRestarts) };

    /// <summary>
    /// Fits twice, to find the best start and then to follow it, so that no other's iterations fill the memory.
    /// </summary>
    private static List<ClusterModel> StepsOfBestStart(IterativeClusterer method, Points points)
    {
        var ends = new ClusterModel[method.Restarts];
        int best = Array.IndexOf(ends, (method with { OnIteration = step => ends[step.Restart] = step.Model }).Fit(points));
        List<ClusterModel> steps = [];
        (method with { Restarts = best + 1, OnIteration = Keep }).Fit(points);
        return steps;

        void Keep(Iteration step)
        {
            if (step.Restart == best)
                steps.Add(step.Model);
        }
    }
}
