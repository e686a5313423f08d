using OmegaK.Codec.Lossy.Search;

namespace OmegaK.Codec.Training;

/// <summary>What one round of training does.</summary>
internal sealed record Stage
{
    // These come first when training from nothing: the plain flat alone, and then the round that divides it.
    private const int PlainRounds = 8;

    // The share of the rounds that fit by PCA. The rest polish.
    private const float PcaShare = 0.16f;

    /// <summary>How many times the usual number of crops the round encodes.</summary>
    public float Size { get; init; } = 1;

    /// <summary>Whether every crop is coded on the plain flat.</summary>
    public bool PlainOnly { get; init; }

    /// <summary>Whether the plain flat's blocks are dealt out to the other flats.</summary>
    public bool Divides { get; init; }

    public BasisFit Basis { get; init; }

    /// <summary>How many times each flat is refitted to the round's blocks.</summary>
    public int Refits { get; init; } = 1;

    /// <summary>How many earlier blocks a flat weighs against the new ones.</summary>
    public float Memory { get; init; }

    public float PerceptronRate { get; init; } = 1.5e-3f;

    public float LevelRate { get; init; } = 0.03f;

    public SearchSettings Search { get; init; } = new(8, 2, 6) { Explores = true };

    /// <summary>A round of a training that starts from nothing.</summary>
    public static Stage FromNothing(int round, int rounds)
    {
        if (round <= PlainRounds)
        {
            var plain = new Stage { PlainOnly = true, Size = 0.6f, Memory = 500, Search = new(1, 1, 99) { WholeBias = 1.06f } };
            return round < PlainRounds ? plain : plain with { Divides = true, Size = 3, Basis = BasisFit.Pca, Refits = 3, Memory = 300 };
        }

        float progress = (float)(round - PlainRounds) / (rounds - PlainRounds), early = progress / PcaShare;
        return early >= 1 ? Polishing((progress - PcaShare) / (1 - PcaShare)) : new Stage
        {
            Basis = BasisFit.Pca,
            Memory = 300 + 1200 * early,

            // Until the perceptrons know the flats, rare flats and large squares need a little help to get any blocks.
            Search = new(early < 0.2f ? 20 : 10, 2, 6) { Explores = true, LabelWeight = 0.5f + 0.5f * early, WholeBias = 1.035f - 0.03f * early },
        };
    }

    /// <summary>A round that improves what is there. Its steps shrink as <paramref name="progress"/> goes from 0 to 1.</summary>
    public static Stage Polishing(float progress)
    {
        float pace = 1.02f - progress;
        return new Stage { Basis = BasisFit.Polish, Memory = 900 / pace, PerceptronRate = 1e-3f * pace, LevelRate = 0.025f * pace };
    }
}
