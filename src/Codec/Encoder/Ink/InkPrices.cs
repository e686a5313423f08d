using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>
/// What an error in a pixel's colour is worth, in bits. The constants were tuned on rendered pages, and so that a quality scores
/// no lower with ink than without.
/// </summary>
internal sealed class InkPrices
{
    // The bits that an error of one step is worth: under each tune, and for the perceptual one at this contrast.
    private const float PsnrBits = 6, PerceptualBits = 1.6f, TypicalContrast = 128;

    // An edge hides error, so the price falls with this power of the contrast. The floor keeps that of flat colour finite.
    private const float ContrastPower = 1.2f, LeastContrast = 16;

    // A pixel's repeats will copy its error, and pay hardly any of its bits.
    private const float RepeatPower = 0.7f;

    // Red against green, beside brightness. Thin lines show their hue more than fine texture does.
    private const float RedWeight = 0.85f;

    private static readonly float[] ByRepeats = [.. Enumerable.Range(0, 256).Select(repeats => MathF.Pow(repeats, RepeatPower))];

    private readonly float[] _byContrast;
    private readonly bool _isEven;

    /// <param name="step">The lossy coder's step, in 8-bit values.</param>
    public InkPrices(float step, Tune tune)
    {
        _isEven = tune == Tune.Psnr;
        float Bits(int contrast) => _isEven
            ? PsnrBits
            : PerceptualBits * MathF.Pow((LeastContrast + TypicalContrast) / (LeastContrast + contrast), ContrastPower);
        _byContrast = [.. Enumerable.Range(0, 256).Select(contrast => Bits(contrast) / (step * step))];
    }

    /// <summary>The colour in a space where errors of equal length cost the same. Brightness comes first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public Vector3 Point(InkColour colour)
    {
        (int red, int green, int blue) = colour;
        return _isEven
            ? new(green, red, blue)
            : new(0.3f * red + 0.6f * green + 0.1f * blue, RedWeight * (red - green), blue - 0.5f * (red + green));
    }

    /// <summary>The price of a squared length of error at a pixel.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float OfError(InkSource source, int pixel) => _byContrast[source.Contrasts[pixel]] * ByRepeats[source.Repeats[pixel]];
}
