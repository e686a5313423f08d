using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Samples;

namespace OmegaK.Codec.Training;

/// <summary>How to train.</summary>
internal sealed record TrainingOptions
{
    public const int DefaultRounds = 60;

    /// <summary>The dictionary to adapt to the pictures, or null to learn one for any image from nothing.</summary>
    public FlatDictionary? Start { get; init; }

    public int Rounds { get; init; } = DefaultRounds;

    /// <summary>
    /// If the rounds would take longer than this, the schedule speeds up to fit, and the result depends on the machine.
    /// </summary>
    public TimeSpan? TimeLimit { get; init; }

    /// <summary>The pixels encoded in a round.</summary>
    public int RoundPixels { get; init; } = 12_000_000;

    public int Seed { get; init; }

    public int Threads { get; init; } = Environment.ProcessorCount;
}

/// <summary>Trains a dictionary.</summary>
internal sealed class Trainer : RoundTrainer
{
    /// <summary>A smaller picture has no block with a whole border to learn from.</summary>
    public const int SmallestSide = 16;

    // How often a round may encode each pixel. More would only learn a few pictures by heart.
    private const int MostVisits = 4;

    // As many as fit 8 MB, shared out by how many blocks of each size there are to learn from.
    private static readonly int[] FlatCounts = [128, 80, 28, 8];

    private readonly CropSource _crops;
    private readonly DictionaryLearner _learner;
    private readonly double _roundPixels;

    public Trainer(IReadOnlyList<Picture> pictures, TrainingOptions options) : base(pictures, options)
    {
        _crops = new CropSource([.. pictures.Select(CurveFit.AsCoded)], varies: options.Start is null);
        double pixels = pictures.Sum(picture => (double)picture.Info.Width * picture.Info.Height);
        _roundPixels = Math.Min(options.RoundPixels, MostVisits * pixels);
        DictionaryContent? start = options.Start?.Content;
        _learner = new DictionaryLearner(
            start is null ? FlatCounts : [.. start.Families.Select(family => family.Flats.Length)], new Random(options.Seed));
        if (start is not null)
            _learner.Import(start);
    }

    public FlatDictionary Dictionary => new(_learner.Export());

    protected override IEnumerable<float[]> State => _learner.State;

    public override void Resume(ReadOnlySpan<byte> checkpoint)
    {
        base.Resume(checkpoint);
        _learner.Round();
    }

    protected override void Improve(Random random, CancellationToken cancellation)
    {
        Stage stage = Options.Start is null
            ? Stage.FromNothing(RoundsDone, (float)Progress)
            : Stage.Adapting(RoundsDone, (float)Progress);
        int[] seeds =
            [.. Enumerable.Range(0, (int)Math.Ceiling(stage.Size * _roundPixels / _crops.MeanArea)).Select(_ => random.Next())];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = Options.Threads, CancellationToken = cancellation };
        _learner.Improve(
            seeds.Length, (index, dictionary) => _crops.Draw(seeds[index], dictionary, stage.PlainOnly), stage, random, parallel);
    }
}
