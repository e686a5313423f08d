using OmegaK.Clustering;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>
/// The paper's method on the blocks of one size: (ω,k)-means, then dimensions from the error budget. A few more rounds move each
/// block to the flat that codes it cheapest, or back to the dictionary, and refit.
/// </summary>
internal sealed class ShapeLearner(PricedBlocks sample, LossyEncoder plain, EncoderOptions options, Job job)
{
    private const int Unassigned = -1;

    // More of either gains next to nothing.
    private const int FirstIterations = 6, Rounds = 4;

    // In steps squared. The plain flat's model already expects what a leaning flat's smaller eigenvalues hold.
    private const double LeastEigenvalue = 0.6, LeastFixedEigenvalue = 0.3;

    // The dimensions that the budget goes on to give.
    private readonly Weights _weights = options.Weights ?? Weights.Dimensions(2, 10);
    private readonly Pool<FlatPricer> _pricers =
        new(() => new(new TrellisKernel(LevelCosts.Of(plain.Codebook.Dictionary)), plain.Settings.Lambda));

    /// <param name="k">The number of clusters to start from.</param>
    /// <returns>The flats, and the bits that they should save beyond their own.</returns>
    public (FlatDraft[] Flats, double Gain) Learn(int k)
    {
        var space = new ClusterSpace(sample, _weights.MaxDimension);
        int[] blocks = [.. Enumerable.Range(0, sample.Blocks.Length)];
        FlatModel model = Fit(space.Points, Math.Min(k, blocks.Length), start: null);
        for (int round = 1; ; round++)
        {
            int[] dimensions = ErrorBudget.Allocate(model.Clusters, Budget(model.Clusters));
            ILookup<int, int> members = blocks.Index().ToLookup(block => model.Labels[block.Index], block => block.Item);
            var flats = new FlatDraft[model.ClusterCount];
            job.For(flats.Length, i => flats[i] = Draft(space, model.Clusters[i], dimensions[i], [.. members[i]]));
            (int[] labels, double[] gains) = Assign(flats);

            // A flat has some rounds to grow into its cost. Flats that were asked for by number all stay.
            int[] kept = [.. Enumerable.Range(0, flats.Length)
                .Where(i => options.Clusters is not null || gains[i] * Rounds > round * StoredBits(flats[i]))];
            blocks = [.. Enumerable.Range(0, labels.Length).Where(block => kept.Contains(labels[block]))];
            if (round == Rounds || kept.Length == 0 || blocks.Length < kept.Length)
                return ([.. kept.Select(i => flats[i])], kept.Sum(i => gains[i] - StoredBits(flats[i])));
            int[] start = [.. blocks.Select(block => Array.IndexOf(kept, labels[block]))];
            model = Fit(space.Points.Subset(blocks), kept.Length, start);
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
        Flat flat = cluster.Flat.Leading(Math.Min(dimension, FlatRecord.MaxDimension));
        (float[] centre, float[][] vectors) = space.Extend(flat, members);
        Reflection[] basis = BasisRounding.Round(vectors, cluster.Eigenvalues, blocks);
        var record = new FlatRecord(sample.Scale, sample.IsFixed, 0, [], basis, LevelShifts.None(basis.Length))
        {
            LabelBits = MathF.Log2((sample.Blocks.Length + 1f) / cluster.Size),
        };
        FloatVector.Scale(centre, sample.Step);
        var draft = new FlatDraft(record, centre, blocks, sample.Notches);
        return draft.With(ShiftFit.Of([.. members.Select(block => (draft, sample.Blocks[block]))], plain));
    }

    /// <returns>Each block's cheapest flat, if any beats the dictionary's, and the bits that each flat saves in all.</returns>
    private (int[] Labels, double[] Gains) Assign(FlatDraft[] drafts)
    {
        OwnFlat[] flats = [.. drafts.Select(draft => draft.Build(plain.Codebook))];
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

    private int StoredBits(FlatDraft draft) => 8 * FlatDraft.StoredBytes([draft], plain.Codebook.Header.LogStep);
}
