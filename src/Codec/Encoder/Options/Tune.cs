namespace OmegaK.Codec;

/// <summary>The kind of error that a lossy encoder spends its bits on.</summary>
public enum Tune
{
    /// <summary>The error that people see.</summary>
    Perceptual,

    /// <summary>The squared error.</summary>
    Psnr,
}
