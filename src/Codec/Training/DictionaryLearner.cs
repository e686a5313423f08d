using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Training;

/// <summary>A whole dictionary in floating point, and the two steps that improve it: assign blocks to flats, and refit.</summary>
internal sealed class DictionaryLearner
{
    private readonly TableLearner _tables = new();
    private readonly FamilyLearner[] _families;
    private readonly SmoothingLearner[] _smoothing = [new(), new()];

    /// <param name="shape">The flats' own shapes hold until a budget changes them.</param>
    /// <param name="random">Sets the perceptrons' first weights.</param>
    public DictionaryLearner(DictionaryShape shape, Random random) =>
        _families = [.. Enumerable.Range(0, Square.Scales).Select(scale => new FamilyLearner(shape, scale, random))];

    public IEnumerable<FlatLearner> Flats => _families.SelectMany(family => family.Flats);

    public IEnumerable<float[]> State =>
        [.. _tables.State, .. _families.SelectMany(family => family.State), .. _smoothing.SelectMany(set => set.State)];

    /// <summary>Encodes crops, so that each block goes to the flat on which it costs least in error and real bits.</summary>
    public static SampleCollector[] Assign(int crops, Func<int, Crop> draw, SearchSettings search, ParallelOptions parallel)
    {
        var coded = new SampleCollector[crops];
        Run(parallel, Enumerable.Range(0, crops).Select(index => (Action)(() =>
        {
            Crop crop = draw(index);
            coded[index] = new SampleCollector(crop.Codebook, crop.Source, search);
        })));
        return coded;
    }

    /// <summary>Refits every part to what the encoder chose.</summary>
    public void Refit(SampleCollector[] coded, Stage stage, Random random, ParallelOptions parallel)
    {
        _tables.Learn(coded.Select(crop => crop.Tally));
        (FamilyLearner Family, Sample[] Samples)[] work =
            [.. _families.Select((family, scale) => (family, coded.SelectMany(crop => crop.Samples[scale]).ToArray()))];
        foreach ((FamilyLearner family, Sample[] samples) in work)
        {
            random.Shuffle(samples);
            if (stage.Divides)
                family.Divide(samples, random.Next());
            if (stage.Revives)
                family.Revive(samples, random.Next());
        }

        int seed = random.Next();
        Run(parallel, work.SelectMany(job => job.Family.ForEachFlat(job.Samples, (flat, blocks) => flat.Place(blocks))));
        Run(parallel, [
            .. work.Select(job => (Action)(() => job.Family.LearnForecasts(job.Samples, stage))),
            .. work.Select(job => (Action)(() => job.Family.LearnSelection(job.Samples, stage))),
            .. _smoothing.Select((set, condition) => (Action)(() => set.Learn(
                coded.Where(crop => Smoother.ConditionOf(crop.Codebook.Header) == condition), stage.SmoothingMemory,
                new(seed))))]);
        Run(parallel, work.SelectMany(job => job.Family.ForEachFlat(job.Samples, (flat, blocks) =>
        {
            if (blocks.Length >= stage.FewestBlocks)
                flat.Refit(blocks, stage.Memory, stage.Basis, stage.Refits);
        })));
    }

    public void Round()
    {
        foreach (FamilyLearner family in _families)
            family.Round();
    }

    /// <summary>The body of the dictionary as it would ship now.</summary>
    /// <param name="isCoarse">Whether it has to fit a size.</param>
    public byte[] Export(bool isCoarse = false)
    {
        var writer = new DictionaryWriter(isCoarse);
        foreach ((int span, int hidden, FlatShape[] flats) in _families.Select(family => family.Shape))
        {
            writer.Write<int>([flats.Length, span, hidden]);
            writer.Write<FlatShape>(flats);
        }

        _tables.Write(writer);
        foreach (FamilyLearner family in _families)
            family.Write(writer);
        foreach (SmoothingLearner set in _smoothing)
            set.Write(writer);
        return writer.Parts();
    }

    /// <summary>Starts from a dictionary of any version and shape.</summary>
    /// <param name="kept">For each scale, the labels of its flats that are taken over, with the plain one first.</param>
    public void Import(DictionaryContent parent, int[][] kept)
    {
        _tables.Read(parent.ZeroShares.Span);
        foreach (FamilyLearner family in _families)
            family.Read(parent, kept);
        foreach ((SmoothingLearner set, SmoothingWeights stored) in _smoothing.Zip(parent.Smoothing))
            set.Read(stored);
    }

    // The jobs share nothing that they write, so their order does not matter.
    private static void Run(ParallelOptions parallel, IEnumerable<Action> jobs) => Parallel.Invoke(parallel, [.. jobs]);
}
