using OmegaK.Clustering;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.OwnFlats.Search;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>
/// Learns the squares of one size that recur, as fixed flats of dimension 0. That is (ω,k)-means with all the weight on dimension
/// 0, which is k-means. Squares that lie close together give it its start, and its k.
/// </summary>
internal sealed class RepeatLearner
{
    private const int Alone = -1, ShiftRounds = 3, ShiftBlocks = 512;

    // The share of the guessed bits that the dictionary's flats need, and the bits that they spend on a block with no detail.
    private const float DictionaryShare = 0.8f, BlockBits = 8;

    // What a centre costs for each guessed bit, and beside its entries.
    private const float CentreShare = 1.1f, FlatBits = 16;

    // Copies lie within this many times their usual squared distance, plus this many steps squared that no one would code.
    private const float ScatterReach = 1.6f, LeastReach = 3;

    private readonly Specimen _specimen;
    private readonly int _scale;
    private readonly LossyEncoder _plain;
    private readonly Place[] _places;
    private readonly BlockPoint[] _blocks;
    private readonly (FlatDraft Flat, int[] Members, double Gain)[] _clusters;

    /// <param name="specimen">The squares.</param>
    /// <param name="scale">Their size.</param>
    /// <param name="scatter">From <see cref="QuickTest.Scatter"/>.</param>
    /// <param name="plain">The encoder without own flats.</param>
    /// <param name="job">The threads to use.</param>
    public RepeatLearner(Specimen specimen, int scale, float scatter, LossyEncoder plain, Job job)
    {
        (_specimen, _scale, _plain, _places) = (specimen, scale, plain, specimen.Places(scale));
        var reader = new UprightReader(plain.Codebook, scale);
        _blocks = [.. _places.Select(place => reader.Read(specimen.Sources[place.Tile], place.Square, specimen.LogStep(place)))];
        int[] labels = Refine(Group(scatter * Axes.CountAt(scale) / Axes.CountAt(0), job.Cancellation), job);
        float[] labelBits = LabelBits(labels);
        _clusters = [.. Enumerable.Range(0, labels.Length).Where(block => labels[block] != Alone)
            .GroupBy(block => labels[block]).Select(members => Appraise([.. members], labelBits))];
        double saved = _clusters.Where(cluster => cluster.Gain > 0).Sum(cluster => cluster.Gain - BlockBits * cluster.Members.Length);
        Saving = saved / (1 + DictionaryShare * _blocks.Sum(block => (double)DetailBits(block.Coordinates, scale) + block.Lost / plain.Settings.Lambda));
    }

    /// <summary>A guess at the share of the specimen's cost that these flats save.</summary>
    public double Saving { get; }

    /// <summary>A point without its three means, which a border predicts well.</summary>
    public static float[] Detail(float[] point, int scale)
    {
        float[] detail = [.. point];
        ColourTriple means = Axes.At(scale).Triples[0];
        detail[means.Luma] = detail[means.Orange] = detail[means.Purple] = 0;
        return detail;
    }

    public static float DetailBits(float[] point, int scale) => BlockPoint.GuessBits(Detail(point, scale));

    /// <summary>The flats that should pay, or the best <paramref name="k"/> of all, in the order that they first appear.</summary>
    public FlatDraft[] Flats(int? k)
    {
        // Room is left for flats of the other kind.
        int most = k ?? OwnFlatSection.MaxFlats - OwnFlatSection.MaxShapes;
        var chosen = _clusters.Where(cluster => k is not null || cluster.Gain > 0).OrderByDescending(cluster => cluster.Gain)
            .Take(Math.Min(most, OwnFlatSection.MaxEntries * 3 / 8 / Axes.CountAt(_scale))).OrderBy(cluster => cluster.Members[0]).ToArray();
        (FlatDraft Flat, int Block)[] uses = [.. chosen.SelectMany(cluster => cluster.Members.Select(block => (cluster.Flat, block)))];
        uses = [.. uses.Where((_, i) => i % (uses.Length / ShiftBlocks + 1) == 0)];
        LevelShifts shifts = LevelShifts.None(0);
        for (int round = 0; round < ShiftRounds; round++)
            shifts = ShiftFit.Of(uses.Select(use => (Build(use.Flat, shifts), _blocks[use.Block])), shifts, _plain);
        return [.. chosen.Select(cluster => cluster.Flat with { Record = cluster.Flat.Record with { Shifts = shifts } })];
    }

    /// <summary>Goes through the squares from dark to light. Each joins the nearest earlier leader that is near enough, or leads.</summary>
    private int[] Group(float scatter, CancellationToken cancellation)
    {
        int[] labels = new int[_blocks.Length];
        List<float[]> leaders = [];
        foreach (int block in Enumerable.Range(0, _blocks.Length).OrderBy(block => _blocks[block].Coordinates[0] * _blocks[block].Step))
        {
            cancellation.ThrowIfCancellationRequested();
            float[] point = Scaled(block);
            float least = ScatterReach * scatter + LeastReach * (1 << _scale) * _blocks[block].Step * _blocks[block].Step;
            labels[block] = leaders.Count;
            for (int leader = leaders.Count - 1; leader >= 0 && point[0] - leaders[leader][0] is var gap && gap * gap < least; leader--)
            {
                if (DistanceKernel.Within(point, leaders[leader], least) is var distance && distance < least)
                    (labels[block], least) = (leader, distance);
            }

            if (labels[block] == leaders.Count)
                leaders.Add(point);
        }

        return labels;
    }

    /// <summary>Runs k-means from the groups of two or more.</summary>
    private int[] Refine(int[] groups, Job job)
    {
        int[][] shared = [.. Enumerable.Range(0, groups.Length).GroupBy(block => groups[block]).Select(group => group.ToArray())
            .Where(group => group.Length > 1)];
        int[] members = [.. shared.SelectMany(group => group)], labels = [.. groups.Select(_ => Alone)];
        if (members.Length == 0)
            return labels;
        int axes = Axes.CountAt(_scale);
        float[] values = new float[members.Length * axes];
        for (int i = 0; i < members.Length; i++)
            FloatVector.AddScaled(values.AsSpan(i * axes, axes), _blocks[members[i]].Coordinates, _blocks[members[i]].Step);
        int[] start = [.. shared.SelectMany((group, label) => group.Select(_ => label))];
        KMeansModel model = new KMeans(shared.Length) { InitialLabels = start, MaxIterations = 2, Threads = job.Threads }
            .Fit(new Points(values, axes), job.Cancellation);
        for (int i = 0; i < members.Length; i++)
            labels[members[i]] = model.Labels[i];
        return labels;
    }

    /// <summary>Each square's label is nearly free if it follows its left or upper neighbour's as it did the last time.</summary>
    private float[] LabelBits(int[] labels)
    {
        float[] bits = new float[labels.Length];
        Dictionary<int, int> sizes = labels.CountBy(label => label).ToDictionary(), rightOf = [], below = [];
        int side = Square.MinSide << _scale;
        for (int block = 0; block < labels.Length; block++)
        {
            (int tile, Square square) = _places[block];
            bool fromLeft = square.X > 0 && Follows(rightOf, labels[block - 1], labels[block]);
            bool fromAbove = square.Y > 0 && Follows(below, labels[block - (_specimen.Sources[tile].Width + side - 1) / side], labels[block]);
            bits[block] = fromLeft && fromAbove ? 0.2f : fromLeft || fromAbove ? 1.5f : 2 + MathF.Log2((float)labels.Length / sizes[labels[block]]);
        }

        return bits;

        static bool Follows(Dictionary<int, int> successors, int neighbour, int label)
        {
            bool follows = neighbour != Alone && successors.GetValueOrDefault(neighbour, neighbour) == label;
            successors[neighbour] = label;
            return follows;
        }
    }

    /// <returns>The cluster's flat, and a guess at the bits that it saves beyond its own.</returns>
    private (FlatDraft Flat, int[] Members, double Gain) Appraise(int[] members, float[] labelBits)
    {
        float[] centre = new float[Axes.CountAt(_scale)], rest = new float[centre.Length];
        foreach (int block in members)
            FloatVector.AddScaled(centre, _blocks[block].Coordinates, _blocks[block].Step / members.Length);
        double gain = -FlatBits;
        foreach (int block in members)
        {
            _blocks[block].Coordinates.CopyTo(rest, 0);
            FloatVector.AddScaled(rest, centre, -1 / _blocks[block].Step);
            gain += DictionaryShare * (DetailBits(_blocks[block].Coordinates, _scale) - BlockPoint.GuessBits(rest)) + BlockBits - labelBits[block];
        }

        centre.CopyTo(rest, 0);
        FloatVector.Scale(rest, (float)Math.Sqrt(Math.Min(members.Length, FlatDraft.MostBlocks)) / _blocks[members[0]].Step);
        var record = new FlatRecord(_scale, IsFixed: true, 0, [], [], LevelShifts.None(0)) { LabelBits = members.Average(block => labelBits[block]) };
        double notches = members.Average(block => _blocks[block].LogStep - _specimen.Codebook.Header.LogStep) / StepMap.Notch;
        return (new FlatDraft(record, centre, members.Length, notches), members, gain - CentreShare * BlockPoint.GuessBits(rest));
    }

    private OwnFlat Build(FlatDraft draft, LevelShifts shifts) =>
        new(draft.Round(_plain.Codebook.Header.LogStep) with { Shifts = shifts }, _plain.Codebook);

    private float[] Scaled(int block)
    {
        float[] point = [.. _blocks[block].Coordinates];
        FloatVector.Scale(point, _blocks[block].Step);
        return point;
    }
}
