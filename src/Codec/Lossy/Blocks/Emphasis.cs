using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>How the step varies with frequency and plane. Each member is from 0 to 15.</summary>
/// <param name="LumaTilt">At high frequencies, luma's step grows as the frequency to the power of this many 16ths.</param>
/// <param name="ChromaTilt">The same for chroma.</param>
/// <param name="OrangeStep">The orange plane's step in eighths of an octave, where 8 is luma's.</param>
/// <param name="PurpleStep">The same for the purple plane.</param>
internal readonly record struct Emphasis(int LumaTilt, int ChromaTilt, int OrangeStep, int PurpleStep)
{
    /// <summary>The fraction bits of a factor.</summary>
    public const int Bits = 8;

    public const int LumaStep = 8;

    /// <summary>One step everywhere, which is best for PSNR.</summary>
    public static Emphasis Even => new(0, 0, LumaStep, LumaStep);

    /// <summary>The factor on the step along one axis. The tilt sets in at 0.15 of Nyquist, and 1 / 0.15² is 44.</summary>
    public int Factor(Frequency frequency, int side)
    {
        int area = side * side, radius = frequency.U * frequency.U + frequency.V * frequency.V;
        int rise = Fixed.Log2(area + 44 * radius) - Fixed.Log2(area);
        int plane = frequency.Plane switch { 0 => LumaStep, 1 => OrangeStep, _ => PurpleStep };
        return Fixed.Exp2(
            Bits * Fixed.Octave + (plane - LumaStep) * (Fixed.Octave / 8)
                + (((frequency.Plane == 0 ? LumaTilt : ChromaTilt) * rise) >> 5));
    }
}
