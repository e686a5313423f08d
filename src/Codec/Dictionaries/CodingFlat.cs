using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A flat as the block coder uses it: a centre, a basis for the leading axes, and a model of its levels.</summary>
internal abstract class CodingFlat
{
    /// <summary>The fraction bits of a basis vector's entries.</summary>
    public const int BasisBits = 7;

    /// <summary>How many leading axes the centre and the basis span, a multiple of 8. The rest are coded as they are.</summary>
    public abstract int Span { get; }

    /// <summary>How many basis vectors it has, an even number. What they miss of the span is lost.</summary>
    public abstract int Dimension { get; }

    /// <summary>Whether its blocks are taken as they stand in the picture, with no pose, means or colour turn.</summary>
    public virtual bool IsFixed => false;

    public abstract LevelModel Model { get; }

    /// <summary>Writes the centre's first <see cref="Span"/> coordinates, which follow from the block's border.</summary>
    public abstract void Centre(ReadOnlySpan<short> predictors, Span<int> centre);

    /// <summary>Sums the basis vectors, each times its coordinate, with <see cref="BasisBits"/> more fraction bits.</summary>
    /// <param name="coordinates">An even number of leading coordinates, at most <see cref="Dimension"/>.</param>
    /// <param name="residual">Receives <see cref="Span"/> values.</param>
    public abstract void Synthesise(ReadOnlySpan<short> coordinates, Span<int> residual);
}
