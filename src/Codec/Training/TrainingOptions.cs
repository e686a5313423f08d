namespace OmegaK.Codec.Training;

/// <summary>How to train.</summary>
internal sealed record TrainingOptions
{
    public const int DefaultRounds = 60;

    public const double DefaultBudget = 0.001;

    /// <summary>The dictionary to start from, or null to start from nothing.</summary>
    public FlatDictionary? Start { get; init; }

    /// <summary>Whether the dictionary must serve any image, and not only those of the pictures' kind.</summary>
    public bool IsGeneral { get => field || Start is null; init; }

    /// <summary>
    /// The share of the flats' eigenvalues that their dimensions may leave out. By default, a dictionary that is adapted keeps
    /// its parent's dimensions.
    /// </summary>
    public double? Budget { get; init; }

    /// <summary>The most bytes that the dictionary may take.</summary>
    public long? Size { get; init; }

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
