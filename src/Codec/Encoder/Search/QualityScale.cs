using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>What a quality and a tune mean to the quantiser.</summary>
internal static class QualityScale
{
    /// <summary>The qualities at which the steps below are given. Between them, the step's logarithm is linear.</summary>
    private static ReadOnlySpan<double> Qualities => [0, 10, 20, 40, 60, 75, 88, 95, 100];

    // In 8-bit values.
    private static ReadOnlySpan<double> PsnrSteps => [410, 165, 108, 64, 41.2, 26.8, 15.4, 8.2, 3];

    private static ReadOnlySpan<double> PerceptualSteps => [250, 94, 56.4, 33.4, 23, 15.6, 9.3, 5.15, 1.8];

    /// <summary>Where luma is not tinted, the purple plane holds much of the brightness, and needs a finer step.</summary>
    public static Emphasis EmphasisOf(Tune tune, bool isTinted) =>
        tune == Tune.Psnr ? Emphasis.Even : isTinted ? new(6, 11, 10, 6) : new(6, 12, 9, 4);

    /// <summary>The step's logarithm for one picture, whose coded values may look farther apart than sRGB's.</summary>
    public static double LogStep(double quality, EncoderOptions options) =>
        LogStep(quality, options.ImpliedTune) - Fixed.Octave * Math.Log2(options.Form.Gain);

    /// <summary>The step's logarithm, in the units of <see cref="LossyHeader.LogStep"/>.</summary>
    public static double LogStep(double quality, Tune tune)
    {
        ReadOnlySpan<double> steps = tune == Tune.Psnr ? PsnrSteps : PerceptualSteps;
        int upper = 1;
        while (upper + 1 < Qualities.Length && Qualities[upper] < quality)
            upper++;
        double share = (quality - Qualities[upper - 1]) / (Qualities[upper] - Qualities[upper - 1]);
        double octaves = double.Lerp(Math.Log2(steps[upper - 1]), Math.Log2(steps[upper]), share);
        return Fixed.Octave * (octaves + YCoCg.FractionBits + StepMap.FractionBits);
    }
}
