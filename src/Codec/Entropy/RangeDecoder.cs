using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Entropy;

/// <summary>Reads what <see cref="RangeEncoder"/> wrote. Any bytes give valid symbols, until they run out.</summary>
internal struct RangeDecoder : ISymbolCoder
{
    // A long table is searched this many symbols at a time.
    private const int Stride = 16;

    private readonly byte[] _bytes;
    private readonly int _end;
    private int _position;
    private ulong _offset;
    private ulong _range = 1;

    public RangeDecoder(ReadOnlyMemory<byte> bytes)
    {
        ArraySegment<byte> part = MemoryMarshal.TryGetArray(bytes, out ArraySegment<byte> held) ? held : bytes.ToArray();
        (_bytes, _position, _end) = (part.Array ?? [], part.Offset, part.Offset + part.Count);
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
        // The last symbol also takes what rounding has left of the range.
        int from = 0, last = bounds.Length - 1;
        for (symbol = 0; symbol + Stride < last && _offset >= unit * (uint)bounds[symbol + Stride - 1]; symbol += Stride)
            from = bounds[symbol + Stride - 1];
        for (; symbol < last && _offset >= unit * (uint)bounds[symbol]; symbol++)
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

    // It calls nothing that returns, so a decoder can stay in registers.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Refill()
    {
        if (_offset >= _range)
            Fail("the coded data is damaged");
        do
        {
            uint first = _position < _end ? _bytes[_position] : 0u, second = _position + 1 < _end ? _bytes[_position + 1] : 0u;
            (_offset, _range, _position) = ((_offset << 16) | (first << 8) | second, _range << 16, _position + 2);
        }
        while (_range <= RangeEncoder.MinRange);
        if (_position - RangeEncoder.ImpliedBytes > _end)
            Fail("the coded data ends early");
    }

    [DoesNotReturn]
    private static void Fail(string message) => throw new OmkException(message);
}
