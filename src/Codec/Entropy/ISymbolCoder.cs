namespace OmegaK.Codec.Entropy;

/// <summary>
/// One direction of the stream. Syntax is written once against this: a writer or counter takes the value that it is
/// given and returns it, and a reader ignores it and returns what it read.
/// </summary>
internal interface ISymbolCoder
{
    /// <summary>Codes a bit that is zero with probability <paramref name="zeroShare"/> / <see cref="Probability.One"/>.</summary>
    bool Bit(int zeroShare, bool bit);

    /// <summary>
    /// Codes a symbol under a rising table of each symbol's upper bound, which ends at <see cref="Probability.One"/>.
    /// </summary>
    int Symbol(ReadOnlySpan<int> bounds, int symbol);

    /// <summary>Codes up to 16 equally likely bits.</summary>
    int Bits(int count, int value);
}
