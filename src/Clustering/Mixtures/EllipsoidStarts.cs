using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Mixtures;

/// <summary>
/// Starts for methods that learn each cluster's metric. k-means knows only the metric that the data came in, so it is run
/// in turn on the points as they are, standardised, and whitened.
/// </summary>
internal sealed class EllipsoidStarts(Points points)
{
    private const int Rounds = 30;

    // Whitening would blow up an axis with less of the largest variance than this, which holds nothing but rounding.
    private const double LeastVariance = 1e-9;

    private Points? _standardised, _whitened;

    private Points Standardised => _standardised ??= points.Standardised();

    public int[] FirstLabels(Draw draw)
    {
        Points view = (draw.Restart % 3) switch
        {
            0 => points,
            1 => Standardised,
            _ => _whitened ??= Whiten(Standardised, draw.Workers),
        };
        return Starts.AfterKMeans(draw with { Points = view }, Rounds);
    }

    private static Points Whiten(Points standardised, Workers workers)
    {
        Cluster pca = Pca.FitWhole(standardised, throughOrigin: false, workers);
        int rank = pca.Eigenvalues.Count(eigenvalue => eigenvalue > LeastVariance * pca.Eigenvalues[0]);
        return pca.Flat.Leading(Math.Max(1, rank)).Coordinates(standardised).Standardised();
    }
}
