using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.OwnFlats.Search;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>
/// The paper's method on the blocks of one size: (ω,k)-means, then dimensions from the error budget. A few more rounds move each
/// block to the flat that codes it cheapest, or back to the dictionary, and refit.
/// </summary>
internal sealed class ShapeLearner(BlockSample sample, LossyEncoder plain, EncoderOptions options, Job job)
{
    private const int Unassigned = -1;

    private const int Rounds = 4, FirstIterations = 6;

    // The share of the blocks' energy that is left to the plain axes. Smaller eigenvalues cannot repay their vectors.
    private const double BudgetShare = 0.35;

    // Blocks with more energy than this, in steps squared, count as if they had this much: bits grow only as its logarithm.
    private const float FullEnergy = 40;

    private readonly Weights _weights = options.Weights ?? Weights.Dimensions(2, 10);
    private readonly Pool<FlatPricer> _pricers = new(() => new(new TrellisKernel(plain.Codebook.Dictionary.Costs), plain.Settings.Lambda));

    /// <param name="k">The number of clusters to start from.</param>
    /// <param name="keepAll">Whether flats that do not pay are kept.</param>
    public FlatDraft[] Learn(int k, bool keepAll)
    {
        Points points = Damped();
        FlatModel model = Method(Math.Min(k, points.Count), FirstIterations).Fit(points, job.Cancellation);
        (int[] labels, Cluster[] clusters) = ([.. model.Labels], [.. model.Clusters]);
        for (int round = 1; ; round++)
        {
            int[] dimensions = ErrorBudget.Allocate(clusters, BudgetShare * clusters.Sum(cluster => cluster.Error(0)));
            FlatDraft[] flats = FitShifts([.. clusters.Select((cluster, i) => Draft(cluster, dimensions[i], labels))], labels);
            double[] gains = Assign(flats, labels);

            // A flat has some rounds to grow into its cost.
            double share = keepAll ? double.NegativeInfinity : (double)round / Rounds;
            int[] kept = [.. Enumerable.Range(0, flats.Length).Where(flat => keepAll || gains[flat] > share * StoredBits(flats[flat]))];
            if (round == Rounds || kept.Length == 0)
                return [.. kept.Select(flat => flats[flat])];
            labels = [.. labels.Select(label => Array.IndexOf(kept, label))];
            clusters = Refit(points, labels, [.. kept.Select(flat => clusters[flat])]);
        }
    }

    private OmegaKMeans Method(int k, int iterations) =>
        new(k, _weights) { Seed = options.Seed, Threads = job.Threads, Restarts = 1, MaxIterations = iterations, Start = Start.Random };

    private Points Damped()
    {
        int axes = _weights.MaxDimension < StoredFlat.Head ? StoredFlat.Head : Reflection.Span;
        float[] values = new float[sample.Blocks.Length * axes];
        for (int block = 0; block < sample.Blocks.Length; block++)
        {
            ReadOnlySpan<float> point = sample.Blocks[block].Coordinates.AsSpan(0, axes);
            FloatVector.AddScaled(values.AsSpan(block * axes, axes), point, 1 / MathF.Sqrt(1 + FloatVector.Dot(point, point) / FullEnergy));
        }

        return new Points(values, axes);
    }

    /// <summary>A cluster that has lost all its blocks stays as it was.</summary>
    private Cluster[] Refit(Points points, int[] labels, Cluster[] clusters)
    {
        ILookup<int, int> members = Enumerable.Range(0, labels.Length).ToLookup(block => labels[block]);
        job.For(clusters.Length, i => clusters[i] = members.Contains(i) ? Pca.Fit(points.Subset(members[i]), job.Cancellation) : clusters[i]);
        return clusters;
    }

    private FlatDraft Draft(Cluster cluster, int dimension, int[] labels)
    {
        double blocks = cluster.Size * sample.Weight;
        Reflection[] basis = BasisRounding.Round(cluster, Math.Min(dimension, FlatRecord.MaxDimension), blocks);
        var record = new FlatRecord(sample.Scale, IsFixed: false, 0, [], basis, LevelShifts.None(basis.Length))
        {
            LabelBits = MathF.Log2((labels.Length + 1f) / cluster.Size) - 0.5f,
        };
        float[] centre = [.. cluster.Flat.Centre.Select(value => (float)(value * sample.Step))];
        return new FlatDraft(record, centre, blocks, sample.Notches);
    }

    private FlatDraft[] FitShifts(FlatDraft[] flats, int[] labels)
    {
        ILookup<int, BlockPoint> members = sample.Blocks.Index().ToLookup(block => labels[block.Index], block => block.Item);
        job.For(flats.Length, i => _pricers.Use(pricer =>
        {
            OwnFlat[] flat = [Build(flats[i])];
            var fit = new ShiftFit(flat[0], plain.Codebook.Dictionary.Costs);
            foreach (BlockPoint block in members[i])
            {
                pricer.Begin(float.PositiveInfinity);
                pricer.Try(block, flat, 0);
                fit.Add(block.State, pricer.Levels);
            }

            flats[i] = flats[i] with { Record = flats[i].Record with { Shifts = fit.Solve() } };
        }));
        return flats;
    }

    /// <returns>The bits that each flat saves on the blocks that choose it.</returns>
    private double[] Assign(FlatDraft[] drafts, int[] labels)
    {
        OwnFlat[] flats = [.. drafts.Select(Build)];
        int[] all = [.. Enumerable.Range(0, flats.Length)];
        float[] savings = new float[labels.Length];
        job.For(labels.Length, block => _pricers.Use(pricer =>
        {
            pricer.Begin(sample.Costs[block]);
            pricer.TrySparsest(sample.Blocks[block], flats, all);
            (labels[block], savings[block]) = (pricer.Best, sample.Costs[block] - pricer.Cost);
        }));
        double[] gains = new double[flats.Length];
        for (int block = 0; block < labels.Length; block++)
        {
            if (labels[block] != Unassigned)
                gains[labels[block]] += sample.Weight * (savings[block] / plain.Settings.Lambda - 0.5f);
        }

        return gains;
    }

    private OwnFlat Build(FlatDraft draft) => new(draft.Round(plain.Codebook.Header.LogStep), plain.Codebook);

    private int StoredBits(FlatDraft draft) => 8 * OwnFlatSection.Write([draft.Round(plain.Codebook.Header.LogStep)]).Length;
}
