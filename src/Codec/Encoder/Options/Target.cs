using System.Globalization;
using System.Runtime.CompilerServices;

namespace OmegaK.Codec;

/// <summary>What the encoder aims for: a quality, a guarantee on the decoded pixels, a size, or every sample exact.</summary>
public sealed record Target
{
    private Target(TargetKind kind, double value) => (Kind, Value) = (kind, value);

    /// <summary>Every sample exact, colour under zero alpha included.</summary>
    public static Target Lossless { get; } = new(TargetKind.Lossless, 0);

    internal TargetKind Kind { get; }

    internal double Value { get; }

    /// <summary>A look that is the same on every picture, about that of a JPEG file of the same quality.</summary>
    /// <param name="quality">From 0 to 100.</param>
    public static Target Quality(double quality) => new(TargetKind.Quality, Within(quality, 0, 100));

    /// <summary>The smallest file whose decoded colour has at least this PSNR.</summary>
    /// <param name="decibels">From 0 to 200.</param>
    public static Target Psnr(double decibels) => new(TargetKind.Psnr, Within(decibels, 0, 200));

    /// <summary>
    /// The smallest file whose squared error is at most a share of the total, which is the squared distance of the
    /// picture's 8×8 blocks from their mean.
    /// </summary>
    /// <param name="share">From 0 to 1, so 0.01 for 1%.</param>
    public static Target Error(double share) => new(TargetKind.Error, Within(share, 0, 1));

    /// <summary>The best file of at most this size, metadata included.</summary>
    /// <param name="bytes">At least 1.</param>
    public static Target Size(long bytes) => new(TargetKind.Size, Within(bytes, 1, long.MaxValue));

    /// <summary>The smallest file whose decoded pixels have at least this SSIMULACRA 2 score.</summary>
    /// <param name="score">From 0 to 100.</param>
    public static Target Score(double score) => new(TargetKind.Score, Within(score, 0, 100));

    /// <summary>The target as it is written in code, such as <c>Psnr(40)</c>.</summary>
    public override string ToString() =>
        Kind == TargetKind.Lossless ? nameof(Lossless) : string.Create(CultureInfo.InvariantCulture, $"{Kind}({Value})");

    private static double Within(double value, long min, long max, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= min && value <= max
            ? value
            : throw new ArgumentOutOfRangeException(name, value, $"Must be from {min} to {max}.");
}

internal enum TargetKind
{
    Quality,
    Psnr,
    Error,
    Size,
    Score,
    Lossless,
}
