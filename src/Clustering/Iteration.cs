namespace OmegaK.Clustering;

/// <summary>One round of a fit, as it happens.</summary>
/// <param name="Restart">Which start the round belongs to, from 0.</param>
/// <param name="Model">The clusters so far. Its <see cref="ClusterModel.Iterations"/> is the round's number.</param>
public readonly record struct Iteration(int Restart, ClusterModel Model);
