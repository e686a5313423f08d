using OmegaK.Codec.Encoder.Search;

namespace OmegaK.Codec.Training;

/// <summary>What one round of training does.</summary>
internal sealed record Stage
{
    // A training from nothing starts with the plain flat alone, and then has one round that divides it.
    private const int PlainRounds = 8;

    // Rounds fit by PCA up to this share of the training. The rest polish.
    private const float PcaShare = 0.15f;

    // Idle flats are revived every few rounds, until too little training is left for them to catch up.
    private const int RevivalSpacing = 3;
    private const float LastRevival = 0.6f;

    /// <summary>How many times the usual number of crops the round encodes.</summary>
    public float Size { get; init; } = 1;

    /// <summary>Whether every crop is coded on the plain flat.</summary>
    public bool PlainOnly { get; init; }

    /// <summary>Whether the plain flat's blocks are dealt out to the other flats.</summary>
    public bool Divides { get; init; }

    /// <summary>Whether flats that few blocks choose start again, each as half of a busy one.</summary>
    public bool Revives { get; init; }

    public BasisFit Basis { get; init; }

    /// <summary>How many times each flat is refitted to the round's blocks.</summary>
    public int Refits { get; init; } = 1;

    /// <summary>How many earlier blocks a flat weighs against the new ones.</summary>
    public float Memory { get; init; }

    /// <summary>A flat with fewer blocks than this in the round is left as it is.</summary>
    public int FewestBlocks { get; init; } = 1;

    /// <summary>The share of the smoothing's samples that the next round still counts.</summary>
    public float SmoothingMemory { get; init; } = 0.7f;

    public float PerceptronRate { get; init; } = 1.5e-3f;

    public float LevelRate { get; init; } = 0.03f;

    /// <summary>Large squares have few blocks to learn from, so they are favoured a little throughout.</summary>
    public SearchSettings Search { get; init; } = new(7, 2, 5) { Explores = true, WholeBias = 1.01f, SeenOdds = 6 };

    /// <summary>A round of a training that starts from nothing. Progress runs from 0 to 1.</summary>
    public static Stage FromNothing(int round, float progress)
    {
        if (round <= PlainRounds)
        {
            var flat = new SearchSettings(1, 1, SearchSettings.NeverSure) { WholeBias = 1.06f };
            var plain = new Stage { PlainOnly = true, Size = 0.6f, Memory = 500, Search = flat };
            return round < PlainRounds
                ? plain
                : plain with { Divides = true, Size = 3, Basis = BasisFit.Pca, Refits = 3, Memory = 300 };
        }

        float early = progress / PcaShare;
        return early >= 1 ? Polishing(round, (progress - PcaShare) / (1 - PcaShare)) : new Stage
        {
            Basis = BasisFit.Pca,
            Memory = 1500 * early,

            // Until the perceptrons know the flats, rare flats need a little help to get any blocks.
            Search = new(round < PlainRounds + 3 ? 16 : 9, 2, 6)
            {
                Explores = true,
                LabelWeight = 0.3f + 0.6f * early,
                WholeBias = 1.05f - 0.03f * early,
            },
        };
    }

    /// <summary>A round that fits a finished dictionary to pictures of one kind.</summary>
    public static Stage Adapting(int round, float progress) => Polishing(round, progress) with
    {
        Basis = progress < PcaShare ? BasisFit.LeadingPca : BasisFit.Polish,
        Memory = 400 / (1.05f - progress),
        FewestBlocks = 40,
    };

    /// <summary>A round that goes on with a general dictionary, gently enough to keep most of what that has learned.</summary>
    public static Stage GoingOn(int round, float progress) => Polishing(round, progress, firstPace: 0.6f);

    private static Stage Polishing(int round, float progress, float firstPace = 1)
    {
        // Most of what a short memory costs is noise, so it grows quickly.
        float pace = (1.02f - progress) * firstPace;
        return new Stage
        {
            Basis = BasisFit.Polish,
            Revives = progress < LastRevival && round % RevivalSpacing == 0,
            Memory = 1200 / (pace * pace),
            SmoothingMemory = 1 - Math.Max(0.3f * pace, 0.03f),
            PerceptronRate = 8e-4f * pace * MathF.Sqrt(pace),
            LevelRate = 0.02f * pace * MathF.Sqrt(pace),
        };
    }
}
