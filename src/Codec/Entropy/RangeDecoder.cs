using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Entropy;

/// <summary>Reads what <see cref="RangeEncoder"/> wrote. Any bytes give valid symbols, until they run out.</summary>
internal struct RangeDecoder : ISymbolCoder
{
    private readonly ReadOnlyMemory<byte> _bytes;
    private int _position;
    private ulong _offset;
    private ulong _range = 1;

    public RangeDecoder(ReadOnlyMemory<byte> bytes)
    {
        _bytes = bytes;
        Refill();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Bit(int zeroShare, bool bit)
    {
        ulong unit = _range >> Probability.Bits;
        bit = _offset >= unit * (uint)zeroShare;
        int ones = -(bit ? 1 : 0);
        Narrow(unit, zeroShare & ones, zeroShare + ((Probability.One - zeroShare) & ones));
        return bit;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Symbol(ReadOnlySpan<int> bounds, int symbol)
    {
        ulong unit = _range >> Probability.Bits;
        int from = 0;
        for (symbol = 0; symbol < bounds.Length - 1 && _offset >= unit * (uint)bounds[symbol]; symbol++)
            from = bounds[symbol];
        Narrow(unit, from, bounds[symbol]);
        return symbol;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Bits(int count, int value)
    {
        ulong unit = _range >> count;
        value = count == 1 ? (_offset >= unit ? 1 : 0) : (int)Math.Min(_offset / unit, (1UL << count) - 1);
        Narrow(unit, value, value + 1);
        return value;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Narrow(ulong unit, int from, int to)
    {
        _offset -= unit * (uint)from;
        _range = unit * (uint)(to - from);
        if (_range <= RangeEncoder.MinRange)
            Refill();
    }

    private void Refill()
    {
        ReadOnlySpan<byte> bytes = _bytes.Span;
        if (_offset >= _range)
            throw new OmkException("the coded data is damaged");
        while (_range <= RangeEncoder.MinRange)
        {
            for (int end = _position + 2; _position < end; _position++)
                _offset = (_offset << 8) | (_position < bytes.Length ? bytes[_position] : 0u);
            _range <<= 16;
        }

        if (_position > bytes.Length + RangeEncoder.ImpliedBytes)
            throw new OmkException("the coded data ends early");
    }
}
