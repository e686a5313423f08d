using OmegaK.Clustering.Fitting;

namespace OmegaK.Clustering.Ensembles;

/// <summary>
/// Climbs to the clustering whose utility, summed over an ensemble, is highest, by moving one point at a time. Both utilities
/// follow from a candidate's table of counts against each member. A label of noise is shared with no other point.
/// </summary>
internal abstract class MedianClustering(int[][] ensemble, int k)
{
    private const int MaxSweeps = 100;

    // A smaller gain is the rounding of the running sums.
    private const double LeastGain = 1e-12;

    // The points that each member's clusters share with each of the candidate's, by member and then label × k + cluster.
    private readonly int[][] _shared = Array.ConvertAll(ensemble, labels => new int[(labels.Max() + 1) * k]);

    protected int[][] Ensemble => ensemble;

    protected int[] Sizes { get; } = new int[k];

    public static Partition Fit(int[][] ensemble, int k, ConsensusRule rule, int seed, Workers workers) =>
        LabelStarts.Best(ensemble, k, seed, workers, labels => rule == ConsensusRule.CategoryUtility
            ? new CategoryUtility(ensemble, k).Climb(labels, workers.CancellationToken)
            : new Information(ensemble, k).Climb(labels, workers.CancellationToken));

    /// <summary>The utility, up to a constant, if a point that is now in no cluster joined this one.</summary>
    protected abstract double UtilityWith(int point, int cluster);

    /// <summary>Updates the running sums for a point that joins (1) or leaves (-1), by the counts without it.</summary>
    protected abstract void Count(int point, int cluster, int sign);

    /// <summary>The points of a cluster that a member puts with this one.</summary>
    protected int Shared(int member, int point, int cluster) =>
        ensemble[member][point] is not Partition.Noise and var label ? _shared[member][label * k + cluster] : 0;

    private (int[] Labels, double Utility) Climb(int[] labels, CancellationToken cancellationToken)
    {
        for (int point = 0; point < labels.Length; point++)
            Join(point, labels[point]);
        double utility = 0;
        bool moved = true;
        for (int sweep = 0; moved && sweep < MaxSweeps; sweep++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            moved = false;
            for (int point = 0; point < labels.Length; point++)
            {
                int own = labels[point];
                Leave(point, own);
                (labels[point], utility) = BestCluster(point, own);
                Join(point, labels[point]);
                moved |= labels[point] != own;
            }
        }
        return (labels, utility);
    }

    private (int Cluster, double Utility) BestCluster(int point, int own)
    {
        (int Cluster, double Utility) best = (own, UtilityWith(point, own));
        for (int cluster = 0; cluster < k && Sizes[own] > 0; cluster++)
        {
            if (cluster != own && UtilityWith(point, cluster) is var utility && utility > best.Utility + LeastGain)
                best = (cluster, utility);
        }
        return best;
    }

    private void Join(int point, int cluster)
    {
        Count(point, cluster, 1);
        Tally(point, cluster, 1);
    }

    private void Leave(int point, int cluster)
    {
        Tally(point, cluster, -1);
        Count(point, cluster, -1);
    }

    private void Tally(int point, int cluster, int sign)
    {
        Sizes[cluster] += sign;
        for (int member = 0; member < ensemble.Length; member++)
        {
            if (ensemble[member][point] != Partition.Noise)
                _shared[member][ensemble[member][point] * k + cluster] += sign;
        }
    }

    /// <summary>Σ P(cluster) Σ P(label | cluster)²: how often a point's label is guessed right from its cluster.</summary>
    private sealed class CategoryUtility(int[][] members, int clusters) : MedianClustering(members, clusters)
    {
        // For each cluster, the sum of the squares of its shared counts.
        private readonly long[] _squares = new long[clusters];

        protected override double UtilityWith(int point, int cluster)
        {
            double sum = (_squares[cluster] + Growth(point, cluster)) / (Sizes[cluster] + 1.0);
            for (int other = 0; other < _squares.Length; other++)
                sum += other == cluster ? 0 : (double)_squares[other] / Math.Max(1, Sizes[other]);
            return sum / Ensemble[0].Length;
        }

        protected override void Count(int point, int cluster, int sign) => _squares[cluster] += sign * Growth(point, cluster);

        private long Growth(int point, int cluster)
        {
            long growth = 0;
            for (int member = 0; member < Ensemble.Length; member++)
                growth += 2 * Shared(member, point, cluster) + 1;
            return growth;
        }
    }

    /// <summary>The normalised mutual information, as <see cref="Agreement"/> has it. Entropies are in total nats.</summary>
    private sealed class Information : MedianClustering
    {
        // What one more point adds to n log n, for each n.
        private readonly double[] _steps;
        private readonly double[] _memberEntropies, _jointEntropies;
        private double _entropy;

        public Information(int[][] members, int clusters) : base(members, clusters)
        {
            int count = members[0].Length;
            _steps = [.. Enumerable.Range(0, count).Select(size => Term(size + 1) - Term(size))];
            _entropy = Term(count);
            _jointEntropies = Array.ConvertAll(members, _ => Term(count));
            _memberEntropies = Array.ConvertAll(members, labels => Term(count)
                - labels.Where(label => label != Partition.Noise).CountBy(label => label).Sum(size => Term(size.Value)));
        }

        protected override double UtilityWith(int point, int cluster)
        {
            // Two clusterings of one cluster each have no entropy but rounding, and agree. Any other has more than this.
            const double LeastEntropy = 1;
            double sum = 0, entropy = _entropy - _steps[Sizes[cluster]];
            for (int member = 0; member < Ensemble.Length; member++)
            {
                double joint = _jointEntropies[member] - _steps[Shared(member, point, cluster)];
                sum += entropy + _memberEntropies[member] is >= LeastEntropy and var both ? 2 - 2 * joint / both : 1;
            }
            return sum;
        }

        protected override void Count(int point, int cluster, int sign)
        {
            _entropy -= sign * _steps[Sizes[cluster]];
            for (int member = 0; member < Ensemble.Length; member++)
                _jointEntropies[member] -= sign * _steps[Shared(member, point, cluster)];
        }

        private static double Term(int size) => size == 0 ? 0 : size * Math.Log(size);
    }
}
