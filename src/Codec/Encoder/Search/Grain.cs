using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// How much of a picture is too faint to code. A photo has a good deal of it for each coordinate that is worth a level. A picture
/// that has been through the codec has little, and dropping its weaker levels again and again would wear it away.
/// </summary>
/// <param name="Energy">That of the coordinates under <see cref="Faint"/>, in steps squared.</param>
/// <param name="Strong">The number of the others.</param>
internal readonly record struct Grain(float Energy, float Strong)
{
    private const float Faint = 0.8f;

    // Most photos have more faint energy than this for each strong coordinate, and their decoded copies about half as much.
    private const float Usual = 0.52f;

    private const float MostCare = 5;

    // Decoded pictures ask for a care of 3 to 5, and coarse JPEGs for up to 2.5. A fresh picture can ask for more, but only at a
    // step so fine that it has more strong coordinates for each pixel than this.
    private const float WornCare = 2.8f, WornDensity = 0.14f;

    // A few shapes on a plain ground have no grain either.
    private const float FewestStrong = 800;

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

    /// <summary>Whether so many pixels have been through the codec at about this step already.</summary>
    public bool IsWorn(long pixels) => Care > WornCare && Strong > FewestStrong && Strong < WornDensity * pixels;

    public static Grain operator +(Grain a, Grain b) => new(a.Energy + b.Energy, a.Strong + b.Strong);

    public static Grain operator *(Grain grain, float share) => new(grain.Energy * share, grain.Strong * share);

    /// <param name="coordinates">A block's, in steps.</param>
    /// <param name="lost">The energy of the frequencies that its size does not keep.</param>
    public static Grain Of(ReadOnlySpan<float> coordinates, float lost)
    {
        (float energy, int strong) = FloatVector.SplitAt(coordinates, Faint);
        return new(energy + lost, strong);
    }
}
