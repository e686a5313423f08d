namespace OmegaK.Codec.Encoder.Search;

/// <summary>Rules of thumb for a coordinate y, in steps, that spare the search a full quantisation.</summary>
internal static class CostGuess
{
    /// <summary>It costs about BitsPerOctave × log2(1 + Sharpness × y²) bits, its distortion included.</summary>
    public const float BitsPerOctave = 1.3f, Sharpness = 6;

    /// <summary>One that is smaller than this is never the last one worth a level.</summary>
    public const float SmallestLast = 0.5f;
}
