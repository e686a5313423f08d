using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// How much of a picture is too faint to code. A photo has a good deal of it for each coordinate that is worth a level. A picture
/// that has been through the codec has little, and dropping its weaker levels again and again would wear it away.
/// </summary>
/// <param name="Energy">That of the coordinates under <see cref="Faint"/>, in steps squared.</param>
/// <param name="Strong">The number of the others.</param>
/// <param name="Echo">
/// How near those lie to the quantiser's own values: up to their number, and about zero unless the codec has put them there.
/// </param>
internal readonly record struct Grain(float Energy, float Strong, float Echo)
{
    private const float Faint = 0.8f;

    // Halfway between two of the quantiser's values, so that cutting off there favours neither near nor far.
    private const float LeastEchoed = 0.75f;

    // Most photos have more faint energy than this for each strong coordinate, and their decoded copies about half as much.
    private const float Usual = 0.52f;

    private const float MostCare = 5;

    // Until it has seen more strong coordinates than this, a tile is taken to be usual.
    private const float Prior = 5;

    /// <summary>What distortion counts for beside such grain: one, or more where there is unusually little.</summary>
    public float Care
    {
        get
        {
            float shortfall = Usual * (Strong + Prior) / (Energy + Usual * Prior);
            return Math.Clamp(shortfall * shortfall, 1, MostCare);
        }
    }

    public static Grain operator +(Grain a, Grain b) => new(a.Energy + b.Energy, a.Strong + b.Strong, a.Echo + b.Echo);

    public static Grain operator *(Grain grain, float share) =>
        new(grain.Energy * share, grain.Strong * share, grain.Echo * share);

    /// <param name="coordinates">A block's, in steps.</param>
    /// <param name="lost">The energy of the frequencies that its size does not keep.</param>
    public static Grain Of(ReadOnlySpan<float> coordinates, float lost)
    {
        (float energy, int strong) = FloatVector.SplitAt(coordinates, Faint);
        return new(energy + lost, strong, FloatVector.NearnessToHalves(coordinates, LeastEchoed));
    }
}
