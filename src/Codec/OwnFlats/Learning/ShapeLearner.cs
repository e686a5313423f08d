using OmegaK.Clustering;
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

    // In steps squared. The plain flat's model already expects what a leaning flat's smaller eigenvalues hold.
    private const double LeastEigenvalue = 0.6, LeastFixedEigenvalue = 0.3;

    // A fixed flat's sizes lie farther from the plain flat's than one pass can reach.
    private const int FixedShiftPasses = 3;

    private readonly Weights _weights = options.Weights ?? Weights.Dimensions(2, 10);
    private readonly Pool<FlatPricer> _pricers = new(() => new(new TrellisKernel(plain.Codebook.Dictionary.Costs), plain.Settings.Lambda));

    /// <param name="k">The number of clusters to start from.</param>
    /// <param name="keepAll">Whether flats that do not pay are kept.</param>
    /// <returns>The flats, and the bits that they should save beyond their own.</returns>
    public (FlatDraft[] Flats, double Gain) Learn(int k, bool keepAll)
    {
        var space = new ClusterSpace(sample, _weights.MaxDimension);
        int[] blocks = [.. Enumerable.Range(0, sample.Blocks.Length)];
        FlatModel model = Fit(space.Points, Math.Min(k, blocks.Length), start: null);
        for (int round = 1; ; round++)
        {
            ILookup<int, int> members = blocks.Index().ToLookup(block => model.Labels[block.Index], block => block.Item);
            IReadOnlyList<Cluster> clusters = model.Clusters;
            int[] dimensions = ErrorBudget.Allocate(clusters, Budget(clusters));
            var flats = new FlatDraft[clusters.Count];
            job.For(flats.Length, i => flats[i] = FitShifts(Draft(space, clusters[i], dimensions[i], [.. members[i]]), members[i]));
            (int[] labels, double[] gains) = Assign(flats);

            // A flat has some rounds to grow into its cost.
            int[] kept = [.. Enumerable.Range(0, flats.Length).Where(i => keepAll || gains[i] * Rounds > round * StoredBits(flats[i]))];
            blocks = [.. Enumerable.Range(0, labels.Length).Where(block => kept.Contains(labels[block]))];
            if (round == Rounds || kept.Length == 0 || blocks.Length < kept.Length)
                return ([.. kept.Select(i => flats[i])], kept.Sum(i => gains[i] - StoredBits(flats[i])));
            model = Fit(space.Points.Subset(blocks), kept.Length, [.. blocks.Select(block => Array.IndexOf(kept, labels[block]))]);
        }
    }

    /// <summary>From given labels, only the flats are refitted.</summary>
    private FlatModel Fit(Points points, int k, int[]? start) => new OmegaKMeans(k, _weights)
    {
        Seed = options.Seed,
        Threads = job.Threads,
        Restarts = 1,
        InitialLabels = start,
        MaxIterations = start is null ? FirstIterations : 1,
    }.Fit(points, job.Cancellation);

    /// <summary>The error that is left to the plain axes: that of every eigenvalue too small to repay its vector.</summary>
    private double Budget(IReadOnlyList<Cluster> clusters)
    {
        double least = sample.IsFixed ? LeastFixedEigenvalue : LeastEigenvalue;
        return clusters.Sum(cluster => cluster.Size * cluster.Eigenvalues.Where(eigenvalue => eigenvalue < least).Sum());
    }

    private FlatDraft Draft(ClusterSpace space, Cluster cluster, int dimension, int[] members)
    {
        double blocks = cluster.Size * sample.Weight;
        (float[] centre, float[][] vectors) = space.Extend(cluster.Flat.Leading(Math.Min(dimension, FlatRecord.MaxDimension)), members);
        Reflection[] basis = BasisRounding.Round(vectors, cluster.Eigenvalues, blocks);
        var record = new FlatRecord(sample.Scale, sample.IsFixed, 0, [], basis, LevelShifts.None(basis.Length))
        {
            LabelBits = MathF.Log2((sample.Blocks.Length + 1f) / cluster.Size),
        };
        FloatVector.Scale(centre, sample.Step);
        return new FlatDraft(record, centre, blocks, sample.Notches);
    }

    private FlatDraft FitShifts(FlatDraft draft, IEnumerable<int> members)
    {
        for (int pass = 0; pass < (sample.IsFixed ? FixedShiftPasses : 1); pass++)
        {
            OwnFlat flat = Build(draft);
            LevelShifts shifts = ShiftFit.Of(members.Select(block => (flat, sample.Blocks[block])), draft.Record.Shifts, plain);
            draft = draft with { Record = draft.Record with { Shifts = shifts } };
        }

        return draft;
    }

    /// <returns>Each block's cheapest flat, if any beats the dictionary's, and the bits that each flat saves in all.</returns>
    private (int[] Labels, double[] Gains) Assign(FlatDraft[] drafts)
    {
        OwnFlat[] flats = [.. drafts.Select(Build)];
        int[] all = [.. Enumerable.Range(0, flats.Length)], labels = new int[sample.Blocks.Length];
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
                gains[labels[block]] += sample.Weight * savings[block] / plain.Settings.Lambda;
        }

        return (labels, gains);
    }

    private OwnFlat Build(FlatDraft draft) => new(draft.Round(plain.Codebook.Header.LogStep), plain.Codebook);

    private int StoredBits(FlatDraft draft) => 8 * FlatDraft.StoredBytes([draft], plain.Codebook.Header.LogStep);
}
