using System.Diagnostics;
using System.IO.Hashing;
using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Samples;

namespace OmegaK.Codec.Training;

/// <summary>How to train a dictionary.</summary>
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

/// <summary>
/// Trains a dictionary round by round. The same pictures and options give the same dictionary on any number of threads.
/// </summary>
internal sealed class Trainer
{
    /// <summary>A smaller picture has no block with a whole border to learn from.</summary>
    public const int SmallestSide = 16;

    // How often a round may encode each pixel. More would only learn a few pictures by heart.
    private const int MostVisits = 4;

    // As many as fit 8 MB, shared out by how many blocks of each size there are to learn from.
    private static readonly int[] FlatCounts = [128, 80, 28, 8];

    private readonly TrainingOptions _options;
    private readonly CropSource _crops;
    private readonly DictionaryLearner _learner;
    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly uint _identity;
    private readonly double _roundPixels;
    private TimeSpan _lastRound;

    public Trainer(IReadOnlyList<Picture> pictures, TrainingOptions options)
    {
        _options = options;
        _crops = new CropSource([.. pictures.Select(CurveFit.AsCoded)], varies: options.Start is null);
        double pixels = pictures.Sum(picture => (double)picture.Info.Width * picture.Info.Height);
        _roundPixels = Math.Min(options.RoundPixels, MostVisits * pixels);
        DictionaryContent? start = options.Start?.Content;
        _learner = new DictionaryLearner(
            start is null ? FlatCounts : [.. start.Families.Select(family => family.Flats.Length)], new Random(options.Seed));
        if (start is not null)
            _learner.Import(start);
        var identity = new Crc32();
        identity.Append(MemoryMarshal.AsBytes<long>([options.Rounds, options.RoundPixels, options.Seed, start?.Id ?? 0]));
        foreach (Picture picture in pictures)
            identity.Append(picture.Samples.Span);
        _identity = identity.GetCurrentHashAsUInt32();
    }

    public int RoundsDone { get; private set; }

    /// <summary>From 0 to 1, by rounds or by time, whichever is further on. It is 1 when another round would not fit.</summary>
    public double Progress => Math.Min(1, Math.Max(
        (double)RoundsDone / _options.Rounds, _options.TimeLimit is { } limit ? (_clock.Elapsed + _lastRound) / limit : 0));

    public FlatDictionary Dictionary => new(_learner.Export());

    public void RunRound(CancellationToken cancellation)
    {
        TimeSpan started = _clock.Elapsed;
        Stage stage = _options.Start is null
            ? Stage.FromNothing(RoundsDone, (float)Progress)
            : Stage.Adapting(RoundsDone, (float)Progress);
        var random = new Random(unchecked(_options.Seed * 1_000_003 + RoundsDone));
        int[] seeds =
            [.. Enumerable.Range(0, (int)Math.Ceiling(stage.Size * _roundPixels / _crops.MeanArea)).Select(_ => random.Next())];
        var parallel = new ParallelOptions { MaxDegreeOfParallelism = _options.Threads, CancellationToken = cancellation };
        _learner.Improve(
            seeds.Length, (index, dictionary) => _crops.Draw(seeds[index], dictionary, stage.PlainOnly), stage, random, parallel);
        RoundsDone++;
        _lastRound = _clock.Elapsed - started;
    }

    public byte[] SaveCheckpoint() => Checkpoint.Save(_identity, RoundsDone, _learner.State);

    /// <exception cref="OmkException">The checkpoint is damaged, or from another training.</exception>
    public void Resume(ReadOnlySpan<byte> checkpoint)
    {
        RoundsDone = Checkpoint.Load(checkpoint, _identity, _learner.State);
        _learner.Round();
    }
}
