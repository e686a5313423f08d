using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>One fit, with the choice of its k and the iterations that led to it, where there are any.</summary>
internal sealed record ClusterRun(Partition Result, Choice? Choice, IReadOnlyList<ClusterModel> Steps)
{
    public static ClusterRun Of(Points points, Clusterer method, Choice? choice, bool withSteps)
    {
        if (!withSteps || method is not IterativeClusterer iterative)
            return new(method.Fit(points), choice, []);
        var steps = StepsOfBestStart(iterative, points);
        return new(steps[^1], choice, steps);
    }

    /// <summary>Why a k that came from the data is not to be trusted, if it is not.</summary>
    public string? Doubt => (Choice?.Verdict, Result) switch
    {
        (Verdict.EndOfRange, _) =>
            $"the best k is at the end of the range, 1 to {Choice!.Survey.Models.Count}, so there may be more; raise --max-k",
        (Verdict.NoneStandsOut, _) => "no k stands out: the clusters overlap, are curved, or are not there; -k sets a number",
        (_, SpectralPartition cut) when cut.ClusterCount > 1 && cut.Eigenvalues.Count == cut.ClusterCount + 1 =>
            $"the best k is at the end of the range, 2 to {cut.ClusterCount}, so there may be more; -k sets a number",
        _ => null,
    };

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
