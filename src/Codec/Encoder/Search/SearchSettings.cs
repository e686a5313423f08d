namespace OmegaK.Codec.Encoder.Search;

/// <summary>How hard the encoder looks, and what it minimises.</summary>
/// <param name="Candidates">How many flats of the shortlist a square is projected on.</param>
/// <param name="Finalists">How many of those go through the trellis.</param>
/// <param name="SureOdds">The forecast's odds, in octaves, beyond which the unlikely one of whole and split is not tried.</param>
internal sealed record SearchSettings(int Candidates, int Finalists, float SureOdds)
{
    /// <summary>The <see cref="Lambda"/> of every effort, at a whole step.</summary>
    public const float UsualLambda = 0.08f;

    /// <summary>Odds that are never reached, so that both ways are always tried.</summary>
    public const float NeverSure = float.PositiveInfinity;

    /// <summary>As <see cref="SureOdds"/>, for the selector, which has seen the square itself.</summary>
    public float SeenOdds { get; init; } = NeverSure;

    /// <summary>How many drafts of a root square are carried along.</summary>
    public int Drafts { get; init; } = 1;

    /// <summary>A draft that costs this much more than the best is dropped. It is the price of a few bits.</summary>
    public float DraftMargin { get; init; } = 0.5f;

    /// <summary>A finalist that lags by more than this at the end of the head is dropped.</summary>
    public float HeadMargin => Drafts > 1 ? DraftMargin / 2 : 0;

    /// <summary>The price of a bit, in steps squared.</summary>
    public float Lambda { get; init; } = UsualLambda;

    /// <summary>The share of a label's bits that is charged. The trainer lowers it while rare flats find their blocks.</summary>
    public float LabelWeight { get; init; } = 1;

    /// <summary>A whole square wins up to this many times the cost of its quarters.</summary>
    public float WholeBias { get; init; } = 1.002f;

    /// <summary>
    /// Whether the last candidate is drawn by lot, so that the trainer's selector can learn of flats that it overlooks.
    /// </summary>
    public bool Explores { get; init; }

    /// <summary>Whether the encoder runs the restoration, to fit each tile's filter to it.</summary>
    public bool FitsFilter { get; init; } = true;

    /// <summary>Whether blocks may lie on the file's own flats.</summary>
    public bool UsesOwnFlats { get; init; } = true;

    /// <summary>How many times larger the planes' differences look than those of sRGB.</summary>
    public float Gain { get; init; } = 1;

    /// <summary>The octaves that are added to every step, under the perceptual tune.</summary>
    public float Rise { get; init; }

    /// <summary>Whether a tile that has been through the codec before is coded so that it wears less.</summary>
    public bool SparesWorn { get; init; }

    public static SearchSettings OfEffort(int effort) => effort switch
    {
        1 => new(2, 1, 1.5f) { SeenOdds = 0.01f },
        2 => new(4, 1, 2) { SeenOdds = 1 },
        3 => new(6, 2, 3) { SeenOdds = 2 },
        4 => new(9, 3, 4) { SeenOdds = 3 },
        5 => new(14, 5, 5) { SeenOdds = 4 },
        6 => new(14, 5, 6) { SeenOdds = 5, Drafts = 2 },
        7 => new(16, 5, 8) { SeenOdds = 6, Drafts = 4 },
        8 => new(16, 6, 8) { SeenOdds = 7, Drafts = 8 },
        _ => new(24, 8, NeverSure) { SeenOdds = 9, Drafts = Beam.MaxWidth, DraftMargin = 0.6f },
    };
}
