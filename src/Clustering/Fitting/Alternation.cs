namespace OmegaK.Clustering.Fitting;

/// <summary>The loop of (ω,k)-means and its kin, whatever the shapes are, and however a point's distance is priced.</summary>
internal static class Alternation
{
    /// <summary>Refits the shapes to their points, assigns the points again, and repeats.</summary>
    /// <param name="first">The assignment to start from.</param>
    /// <param name="refit">Fits each shape to the points that are assigned to it.</param>
    /// <param name="assign">Gives the assignment that follows one, or null to stop at it.</param>
    public static void Run<T>(T first, Action<T> refit, Func<T, T?> assign) where T : class
    {
        for (T? assignment = first; assignment is not null; assignment = assign(assignment))
            refit(assignment);
    }
}
