namespace OmegaK.Codec.Metrics;

/// <summary>Between sRGB's samples and light, both from 0 to 1.</summary>
internal static class SrgbCurve
{
    /// <summary>How much a sample at white rises as the natural logarithm of its light does.</summary>
    public const double SlopeAtWhite = 1.055 / 2.4;

    public static double ToLight(double sample) => sample <= 0.04045 ? sample / 12.92 : Math.Pow((sample + 0.055) / 1.055, 2.4);

    public static double ToSample(double light) => light <= 0.0031308 ? 12.92 * light : 1.055 * Math.Pow(light, 1 / 2.4) - 0.055;
}
