namespace OmegaK.Clustering.Fitting;

/// <summary>All that goes into choosing one start.</summary>
internal sealed record Draw(Points Points, int K, Start Start, int Restart, SeededRandom Random, Workers Workers)
{
    /// <summary>Whether this is one of the starts that a method may choose in a second way of its own.</summary>
    public bool IsAlternate => Start == Start.PlusPlus && Restart % 2 == 1;
}
