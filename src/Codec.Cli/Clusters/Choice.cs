using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>How far a k that was chosen can be trusted.</summary>
internal enum Verdict
{
    Clear,
    EndOfRange,
    NoneStandsOut,
}

/// <summary>A k that came from the data: the method to fit with it, and the survey and the reason that led there.</summary>
internal sealed record Choice(IterativeClusterer Method, Survey Survey, string Reason, Verdict Verdict)
{
    public const int DefaultMaxK = 50;

    // A survey goes this far even where few clusters stand apart, and otherwise a little beyond their number.
    private const int UsualEnd = 12, Beyond = 3;

    // Its fits have fewer starts than the one that counts. Those that only show the energies are cut short too.
    private const int SurveyRestarts = 4, SketchRounds = 20;

    // Equal weights are kept if their clusters agree this well with those that stand apart.
    private const double Agreeing = 0.995;

    // So few points may stand apart, but are outliers rather than a cluster.
    private const int MostOutliers = 2;

    /// <summary>Takes the k that a criterion finds best in a survey.</summary>
    /// <param name="most">The end of the survey, if the user gave one.</param>
    public static Choice BySurvey(Points points, Func<int, IterativeClusterer> create, Criterion criterion, int? most)
    {
        var apart = Apart(points, create(1), most);
        int end = most ?? End(points, apart, DefaultMaxK);
        var survey = Survey.Run(points, k => Hastened(create(k)), end);
        int best = criterion.Choose(survey).ClusterCount;

        // An elbow needs a k after it.
        bool isLast = best + (criterion == Criterion.Elbow ? 1 : 0) >= survey.Models.Count && best > 1;
        return new(create(best), survey, $"has {criterion.Name}", !criterion.StandsOut(survey, best, apart)
            ? Verdict.NoneStandsOut
            : isLast || apart.ClusterCount >= (most ?? DefaultMaxK) ? Verdict.EndOfRange : Verdict.Clear);

        static IterativeClusterer Hastened(IterativeClusterer method) =>
            method with { Restarts = Math.Min(method.Restarts, SurveyRestarts) };
    }

    /// <summary>
    /// For (ω,k)-means with no ω: starts from the clusters that stand apart. Equal weights would cut long flats across, so if
    /// they lose those clusters, ω follows the clusters' shape.
    /// </summary>
    /// <param name="ownStarts">Whether the user asked for the method's own starts, so that only k is taken.</param>
    public static Choice ByShape(Points points, Func<int, IterativeClusterer> create, int? most, bool ownStarts)
    {
        var apart = Apart(points, create(1), most);
        var method = (OmegaKMeans)create(apart.ClusterCount);
        if (!ownStarts)
            method = Keeping(points, method with { InitialLabels = apart.Labels }, apart);
        var survey = Survey.Run(points, k => k == method.K
            ? method
            : Remade(method, k, method.Weights) with { Restarts = 1, MaxIterations = SketchRounds },
            End(points, apart, most ?? DefaultMaxK));
        var verdict = method.K >= (most ?? DefaultMaxK) ? Verdict.EndOfRange
            : apart.Sizes.Count(size => size > MostOutliers) < 2 ? Verdict.NoneStandsOut
            : Verdict.Clear;
        return new(method, survey, "is the number of clusters that stand apart", verdict);
    }

    private static Partition Apart(Points points, Clusterer like, int? most) =>
        new FlatAgglomeration { MaxK = most ?? DefaultMaxK, Seed = like.Seed, Threads = like.Threads }.Fit(points);

    /// <summary>With a cluster for nearly every point, every criterion is at its best, and says nothing.</summary>
    private static int End(Points points, Partition apart, int most) => Math.Min(most, Math.Max(
        Math.Clamp((int)Math.Sqrt(points.Count) + 1, 3, UsualEnd), Math.Min(apart.ClusterCount + Beyond, points.Count / 2)));

    private static OmegaKMeans Remade(OmegaKMeans method, int k, Weights weights) =>
        new(k, weights) { Start = method.Start, Seed = method.Seed, Threads = method.Threads };

    private static OmegaKMeans Keeping(Points points, OmegaKMeans equal, Partition apart)
    {
        double Kept(OmegaKMeans method) => Agreement.AdjustedRand(apart.Labels, method.Fit(points).Labels);
        if (Kept(equal) is not (< Agreeing and var kept))
            return equal;
        var weights = Suiting((equal with { MaxIterations = 1 }).Fit(points).Clusters, equal.Weights.MaxDimension);
        var suited = Remade(equal, equal.K, weights) with { InitialLabels = apart.Labels };
        return Kept(suited) > kept ? suited : equal;
    }

    /// <summary>The ω under which each axis counts in inverse proportion to the clusters' mean variance along it.</summary>
    private static Weights Suiting(IReadOnlyList<Cluster> clusters, int highest)
    {
        const double LeastShare = 1e-9;
        double[] variances =
            [.. Enumerable.Range(0, highest + 1).Select(i => clusters.Sum(each => each.Size * each.Eigenvalues[i]))];
        double[] counts = [.. variances.Select(variance => 1 / (variance / (variances[0] + double.Epsilon) + LeastShare))];
        return new(counts.Select((count, i) => count - (i > 0 ? counts[i - 1] : 0)));
    }
}
