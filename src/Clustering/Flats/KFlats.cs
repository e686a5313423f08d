namespace OmegaK.Clustering;

/// <summary>k q-flats: clusters around flats that all have one dimension. It is (ω,k)-means with all the weight there.</summary>
/// <param name="k">The number of clusters.</param>
/// <param name="dimension">The flats' dimension: 1 for lines, 2 for planes.</param>
public sealed class KFlats(int k, int dimension) : OmegaKMeans(k, Weights.Dimension(dimension));
