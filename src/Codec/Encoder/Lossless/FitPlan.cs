namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>How large a model the encoder fits to a tile, and for how long.</summary>
/// <param name="Labels">How many predictors each channel starts with.</param>
/// <param name="Pixels">How many neighbours a predictor weighs.</param>
/// <param name="Rounds">How often blocks are assigned and predictors refitted.</param>
/// <param name="BlocksPerFit">About how many of its blocks a predictor is fitted to, in all rounds but the last.</param>
/// <param name="AfreshEvery">Once in this many rounds, every block tries every predictor.</param>
internal readonly record struct FitPlan(int Labels, int Pixels, int Rounds, int BlocksPerFit, int AfreshEvery = 1)
{
    // A neighbour's weights take some 5 bits a channel, which fewer pixels than this do not repay.
    private const int PixelsPerNeighbour = 300;

    // For a tile of a million pixels, by effort.
    private static readonly FitPlan[] Plans =
    [
        new(1, 6, 0, 500),
        new(4, 10, 1, 60),
        new(12, 12, 2, 60, 3),
        new(24, 14, 3, 60, 3),
        new(32, 18, 5, 80, 3),
        new(40, 18, 8, 100, 2),
        new(48, 19, 12, 150),
        new(56, 19, 18, 200),
        new(64, 19, 30, 300),
    ];

    public static FitPlan For(int effort, int pixels, int channels)
    {
        FitPlan plan = Plans[effort - 1];
        int labels = (int)Math.Max(1, plan.Labels * Math.Sqrt(pixels / 1_048_576.0));

        // With one channel there is time for more neighbours, and the window has room for them.
        int neighbours = Math.Clamp(pixels / PixelsPerNeighbour, 2, channels == 1 ? plan.Pixels * 3 / 2 : plan.Pixels);
        return plan with { Labels = labels, Pixels = neighbours, Rounds = labels == 1 ? Math.Min(plan.Rounds, 1) : plan.Rounds };
    }
}
