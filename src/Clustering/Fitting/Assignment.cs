namespace OmegaK.Clustering.Fitting;

/// <summary>Each point's nearest cluster. Threads may offer distances at once, as long as each has its own points.</summary>
internal sealed class Assignment
{
    private readonly double[] _costsBefore;

    /// <param name="count">The number of points.</param>
    /// <param name="before">The labels so far, if any. They win ties, so that a fit cannot go round in circles.</param>
    /// <param name="spent">The last round's assignment, whose costs are no longer needed. Their memory is used again.</param>
    public Assignment(int count, int[]? before, Assignment? spent = null)
    {
        Before = before;
        _costsBefore = spent?._costsBefore ?? new double[before?.Length ?? 0];
        Labels = new int[count];
        Costs = spent?.Costs ?? new double[count];
        Array.Fill(Costs, double.PositiveInfinity);
    }

    public int[]? Before { get; }

    public int[] Labels { get; }

    /// <summary>Whether a point was moved from its nearest cluster to an empty one.</summary>
    public bool WasRepaired { get; private set; }

    /// <summary>Each point's squared distance from its nearest cluster.</summary>
    public double[] Costs { get; }

    /// <summary>The energy of the labels so far, summed in one order whatever the threads did.</summary>
    public double EnergyBefore => _costsBefore.Sum();

    public void Offer(int point, int cluster, double cost)
    {
        bool own = Before?[point] == cluster;
        if (own)
            _costsBefore[point] = cost;
        if (cost < Costs[point] || (own && cost == Costs[point]))
            (Labels[point], Costs[point]) = (cluster, cost);
    }

    /// <summary>Gives each empty cluster the worst-served point that can be spared, which cannot raise the energy.</summary>
    public void RepairEmptyClusters(int k)
    {
        int[] sizes = Labelling.Sizes(Labels, k);
        for (int empty = Array.IndexOf(sizes, 0); empty >= 0; empty = Array.IndexOf(sizes, 0))
        {
            int worst = -1;
            for (int i = 0; i < Labels.Length; i++)
            {
                if (sizes[Labels[i]] > 1 && (worst < 0 || Costs[i] > Costs[worst]))
                    worst = i;
            }
            sizes[Labels[worst]]--;
            sizes[empty]++;
            (Labels[worst], WasRepaired) = (empty, true);
        }
    }
}
