namespace OmegaK.Codec.Entropy;

/// <summary>Adds up what symbols would cost, and writes nothing.</summary>
internal struct BitCounter : ISymbolCoder
{
    public double Total { get; private set; }

    public bool Bit(int zeroShare, bool bit)
    {
        Add(bit ? Probability.One - zeroShare : zeroShare);
        return bit;
    }

    public int Symbol(ReadOnlySpan<int> bounds, int symbol)
    {
        Add(bounds[symbol] - (symbol == 0 ? 0 : bounds[symbol - 1]));
        return symbol;
    }

    public int Bits(int count, int value)
    {
        Total += count;
        return value;
    }

    private void Add(int share) => Total += Probability.Bits - Math.Log2(share);
}
