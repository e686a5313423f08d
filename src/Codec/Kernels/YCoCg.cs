namespace OmegaK.Codec.Kernels;

/// <summary>The samples that lossy tiles work on: orthonormal YCoCg, in 32nds of an 8-bit value.</summary>
internal static class YCoCg
{
    public const int FractionBits = 5;

    /// <summary>Leaves a little room beyond black and white, and keeps sums of four samples within 16 bits.</summary>
    public const int MaxSample = 8191;

    /// <summary>The 8-bit value that a luma of zero stands for.</summary>
    public const int Middle = 128;

    // 1/√3, 1/√2, 1/√6 and 2/√6.
    public const int Luma = 9459, Orange = 11585, Purple = 6689, Green = 13377;
    public const int FactorBits = 14;

    /// <summary>The fraction bits of a product of a sample with a factor.</summary>
    public const int ProductBits = FactorBits + FractionBits;

    /// <summary>
    /// Luma counts red, green and blue alike. With this added it counts them as the eye does, about 0.28, 0.60 and 0.12, so that
    /// errors in chroma no longer show as errors in brightness.
    /// </summary>
    public static int Tint(int orange, int purple) => ((orange - 3 * purple) >> 3) + ((orange - 3 * purple) >> 4);
}
