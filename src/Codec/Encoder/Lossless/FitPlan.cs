using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>How large a model the encoder fits to a tile, and for how long.</summary>
/// <param name="Labels">How many predictors each channel starts with.</param>
/// <param name="Pixels">How many neighbours a predictor weighs.</param>
/// <param name="Rounds">How many batches of blocks are assigned, and the predictors refitted to.</param>
/// <param name="BlocksPerFit">About how many blocks a batch has for each predictor.</param>
/// <param name="RivalBits">A predictor that is this far behind a block's best is not tried on its later channels.</param>
/// <param name="IsLean">Whether a spread weighs only what a plain one does, and the pixel's earlier channels.</param>
internal readonly record struct FitPlan(
    int Labels, int Pixels, int Rounds, int BlocksPerFit, float RivalBits, bool IsLean = false)
{
    // A neighbour's weights take some 5 bits a channel, which fewer pixels than this do not repay.
    private const int PixelsPerNeighbour = 300;

    // For a tile of a million pixels, by effort.
    private static readonly FitPlan[] Plans =
    [
        new(1, 3, 1, 200, 0, IsLean: true),
        new(4, 6, 3, 60, 8),
        new(12, 10, 5, 40, 12),
        new(20, 12, 8, 36, 16),
        new(32, 14, 10, 36, 16),
        new(40, 18, 16, 50, 20),
        new(48, 19, 24, 70, 24),
        new(56, 19, 32, 100, 32),
        new(64, 19, 45, 150, 48),
    ];

    /// <summary>How many neighbours a spread weighs.</summary>
    public int SpreadPixels => IsLean ? SpreadModel.PlainPixels : SpreadModel.Pixels;

    public static FitPlan For(int effort, int pixels, int channels)
    {
        FitPlan plan = Plans[effort - 1];
        int labels = (int)Math.Max(1, plan.Labels * Math.Sqrt(pixels / 1_048_576.0));

        // With one channel there is time for more neighbours, and the window has room for them.
        int neighbours = Math.Clamp(pixels / PixelsPerNeighbour, 2, channels == 1 ? plan.Pixels * 3 / 2 : plan.Pixels);
        return plan with { Labels = labels, Pixels = neighbours, Rounds = labels == 1 ? Math.Min(plan.Rounds, 2) : plan.Rounds };
    }
}
