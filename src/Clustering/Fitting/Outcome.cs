namespace OmegaK.Clustering.Fitting;

/// <summary>What every <see cref="ClusterModel"/> holds beside its shapes.</summary>
internal sealed record Outcome(int[] Labels, int ClusterCount, double Energy, int Iterations, bool Converged, int Threads);
