namespace OmegaK.Codec.Dictionaries;

/// <summary>The filters with which a dictionary of version 2 restores a picture. Every weight is in 256ths.</summary>
internal sealed class SmoothingWeights(DictionaryReader reader)
{
    public const int Bits = 8;

    /// <summary>Seven levels of activity, five between across and down, and five between the diagonals.</summary>
    public const int Textures = 7 * 5 * 5;

    /// <summary>Two weights for each tap: of its small differences, and of its large ones.</summary>
    public const int LumaWeights = 2 * 12, ChromaWeights = 2 * 8, TextureWeights = LumaWeights + ChromaWeights;

    /// <summary>How far into a block a seam is smoothed, at most.</summary>
    public const int RampLength = 16;

    /// <summary>For luma and chroma, each of the three larger scales, and a block's near and far side.</summary>
    public const int Seams = 2 * 3 * 2;

    /// <summary>For the strict and the loose match, one for each octave of the number of samples that match.</summary>
    public const int PullWeights = 2 * 8;

    /// <summary>By texture: luma's weights, and then chroma's.</summary>
    public Stored<sbyte> Filters { get; } = reader.Take<sbyte>(Textures * TextureWeights);

    /// <summary>By kind of seam, for its small and then its large jump, and by distance from it.</summary>
    public Stored<sbyte> Ramps { get; } = reader.Take<sbyte>(Seams * 2 * RampLength);

    /// <summary>How far a sample moves toward those that match it: luma's weights, and then chroma's.</summary>
    public Stored<sbyte> Pulls { get; } = reader.Take<sbyte>(2 * PullWeights);
}
