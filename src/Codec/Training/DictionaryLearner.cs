using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>A whole dictionary in floating point, and the loop that improves it: assign blocks to flats, refit, repeat.</summary>
internal sealed class DictionaryLearner
{
    private readonly int[] _counts;
    private readonly TableLearner _tables = new();
    private readonly FamilyLearner[] _families;
    private readonly RestorationLearner _restoration;

    /// <param name="counts">The number of flats for each scale.</param>
    /// <param name="random">Sets the perceptrons' first weights.</param>
    public DictionaryLearner(int[] counts, Random random)
    {
        _counts = counts;
        _families = [.. Enumerable.Range(0, Square.Scales).Select(scale => new FamilyLearner(scale, counts, random))];
        _restoration = new RestorationLearner(random);
    }

    public IEnumerable<float[]> State =>
        [.. _tables.State, .. _families.SelectMany(family => family.State), .. _restoration.State];

    /// <summary>
    /// Encodes the crops with the dictionary as it would ship now, and refits every part to what the encoder chose.
    /// </summary>
    public void Improve(int crops, Func<int, DictionaryContent, Crop> draw, Stage stage, Random random, ParallelOptions parallel)
    {
        DictionaryContent dictionary = Export();
        var coded = new SampleCollector[crops];
        Run(parallel, Enumerable.Range(0, crops).Select(index => (Action)(() =>
        {
            Crop crop = draw(index, dictionary);
            coded[index] = new SampleCollector(crop.Codebook, crop.Source, stage.Search);
        })));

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

        Run(parallel, [
            () => _restoration.Learn(coded, stage.PerceptronRate, random),
            .. work.Select(job => (Action)(() => job.Family.LearnForecasts(job.Samples, stage))),
            .. work.Select(job => (Action)(() => job.Family.LearnSelection(job.Samples, stage)))]);
        Run(parallel, work.SelectMany(job => job.Family.Refits(job.Samples, stage)));
    }

    public void Round()
    {
        foreach (FamilyLearner family in _families)
            family.Round();
    }

    public DictionaryContent Export()
    {
        var writer = new DictionaryWriter();
        writer.Write<int>(_counts);
        _tables.Write(writer);
        foreach (FamilyLearner family in _families)
            family.Write(writer);
        _restoration.Write(writer);
        return writer.Finish();
    }

    public void Import(DictionaryContent dictionary)
    {
        _tables.Read(dictionary.ZeroShares.Span);
        foreach ((FamilyLearner learner, FlatFamily family) in _families.Zip(dictionary.Families))
            learner.Read(family);
        _restoration.Read(dictionary.Restoration);
    }

    // The jobs share nothing that they write, so their order does not matter.
    private static void Run(ParallelOptions parallel, IEnumerable<Action> jobs) => Parallel.Invoke(parallel, [.. jobs]);
}
