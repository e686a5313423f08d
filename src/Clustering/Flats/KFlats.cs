namespace OmegaK.Clustering;

/// <summary>k q-flats: clusters around flats that all have one dimension. It is (ω,k)-means with all the weight there.</summary>
public sealed record KFlats : OmegaKMeans
{
    /// <summary>Creates the method.</summary>
    /// <param name="k">The number of clusters.</param>
    /// <param name="dimension">The flats' dimension: 1 for lines, 2 for planes.</param>
    public KFlats(int k, int dimension) : base(k, Weights.Dimension(dimension)) { }
}
