using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Makes a fixed flat of dimension 0 for each square of one size that recurs, and guesses what it would save.</summary>
internal sealed class RepeatLearner
{
    // All the flats share their shifts, which this many blocks settle.
    private const int ShiftBlocks = 512;

    // The share of the guessed bits that the dictionary's flats need, and the bits that they spend on a block with no detail.
    private const float DictionaryShare = 0.8f, BlockBits = 8;

    // What a centre costs for each guessed bit, and beside its entries.
    private const float CentreShare = 1.1f, FlatBits = 16;

    // What a label costs when both of its guesses are right, when one is, and beyond its own odds when neither is.
    private const float SureBits = 0.2f, GuessedBits = 1.5f, MissBits = 2;

    // The rest of the format's limit is left for flats with a basis.
    private const int MostEntries = OwnFlatSection.MaxEntries * 3 / 8;

    private readonly int _scale;
    private readonly LossyEncoder _plain;
    private readonly BlockPoint[] _blocks;
    private readonly Repeat[] _repeats;

    /// <param name="specimen">The squares.</param>
    /// <param name="scale">Their size.</param>
    /// <param name="scatter">From <see cref="QuickTest.Scatter"/>.</param>
    /// <param name="plain">The encoder without own flats.</param>
    /// <param name="job">The threads to use.</param>
    public RepeatLearner(Specimen specimen, int scale, float scatter, LossyEncoder plain, Job job)
    {
        (_scale, _plain) = (scale, plain);
        Place[] places = specimen.Places(scale);
        var reader = new UprightReader(plain.Codebook, scale);
        _blocks = [.. places.Select(place => reader.Read(specimen.Sources[place.Tile], place.Square, specimen.LogStep(place)))];
        int[] labels = Copies.Label(_blocks, scale, scatter * Axes.CountAt(scale) / Axes.CountAt(0), job);
        float[] labelBits = LabelBits(specimen, places, labels);
        _repeats = [.. Enumerable.Range(0, labels.Length).Where(block => labels[block] != Copies.Alone)
            .GroupBy(block => labels[block]).Select(members => Appraise([.. members], labelBits))];
        double saved = _repeats.Where(repeat => repeat.Gain > 0).Sum(repeat => repeat.Gain - BlockBits * repeat.Members.Length);
        double all = _blocks.Sum(block => (double)DetailBits(block.Coordinates, scale) + block.Lost / plain.Settings.Lambda);
        Saving = saved / (1 + DictionaryShare * all);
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

    /// <summary>The flats that should pay, or the best <paramref name="k"/> of all, in the order that they appear.</summary>
    public FlatDraft[] Flats(int? k)
    {
        Repeat[] chosen = [.. _repeats.Where(repeat => k is not null || repeat.Gain > 0).OrderByDescending(repeat => repeat.Gain)
            .Take(Math.Min(k ?? int.MaxValue, MostEntries / Axes.CountAt(_scale))).OrderBy(repeat => repeat.Members[0])];
        int spacing = chosen.Sum(repeat => repeat.Members.Length) / ShiftBlocks + 1;
        var uses = chosen.SelectMany(repeat => repeat.Members.Select(block => (repeat.Flat, _blocks[block])));
        LevelShifts shifts = ShiftFit.Of([.. uses.Where((_, i) => i % spacing == 0)], _plain);
        return [.. chosen.Select(repeat => repeat.Flat.With(shifts))];
    }

    /// <summary>What <see cref="OwnLabelSyntax"/> should spend on each square, were they coded row by row.</summary>
    private static float[] LabelBits(Specimen specimen, Place[] places, int[] labels)
    {
        float[] bits = new float[labels.Length];
        Dictionary<int, int> sizes = labels.CountBy(label => label).ToDictionary(), rightOf = [], below = [];
        for (int block = 0; block < labels.Length; block++)
        {
            ((int tile, Square square), int label) = (places[block], labels[block]);
            int columns = (specimen.Sources[tile].Width + square.Side - 1) / square.Side;
            bool fromLeft = square.X > 0 && Follows(rightOf, labels[block - 1], label);
            bool fromAbove = square.Y > 0 && Follows(below, labels[block - columns], label);
            bits[block] = fromLeft && fromAbove ? SureBits
                : fromLeft || fromAbove ? GuessedBits
                : MissBits + MathF.Log2((float)labels.Length / sizes[label]);
        }

        return bits;
    }

    private static bool Follows(Dictionary<int, int> successors, int neighbour, int label)
    {
        bool follows = neighbour != Copies.Alone && successors.GetValueOrDefault(neighbour, neighbour) == label;
        successors[neighbour] = label;
        return follows;
    }

    private Repeat Appraise(int[] members, float[] labelBits)
    {
        float[] centre = new float[Axes.CountAt(_scale)], rest = new float[centre.Length];
        foreach (int block in members)
            FloatVector.AddScaled(centre, _blocks[block].Coordinates, _blocks[block].Step / members.Length);
        double gain = -FlatBits;
        foreach (int block in members)
        {
            _blocks[block].Coordinates.CopyTo(rest, 0);
            FloatVector.AddScaled(rest, centre, -1 / _blocks[block].Step);
            float saved = DetailBits(_blocks[block].Coordinates, _scale) - BlockPoint.GuessBits(rest);
            gain += DictionaryShare * saved + BlockBits - labelBits[block];
        }

        centre.CopyTo(rest, 0);
        FloatVector.Scale(rest, (float)FlatDraft.Precision(members.Length) / _blocks[members[0]].Step);
        var record = new FlatRecord(_scale, IsFixed: true, 0, [], [], LevelShifts.None(0))
        {
            LabelBits = members.Average(block => labelBits[block]),
        };
        double notches = members.Average(block => _blocks[block].LogStep - _plain.Codebook.Header.LogStep) / StepMap.Notch;
        return new(new(record, centre, members.Length, notches), members, gain - CentreShare * BlockPoint.GuessBits(rest));
    }

    /// <summary>A cluster of copies, and a guess at the bits that its flat saves beyond its own.</summary>
    private sealed record Repeat(FlatDraft Flat, int[] Members, double Gain);
}
