using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Entropy;

/// <summary>Writes a range-coded stream, sixteen bits at a time.</summary>
internal struct RangeEncoder() : ISymbolCoder
{
    /// <summary>The range stays above this, so that dividing it by a probability's scale loses next to nothing.</summary>
    public const ulong MinRange = 1UL << 32;

    public const ulong FullRange = 1UL << 48;

    /// <summary>How many bytes short of what the decoder reads a stream may be; the decoder supplies zeros.</summary>
    public const int ImpliedBytes = 6;

    private readonly List<byte> _bytes = [];
    private ulong _low;
    private ulong _range = FullRange;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Bit(int zeroShare, bool bit)
    {
        int ones = -(bit ? 1 : 0);
        Narrow(zeroShare & ones, zeroShare + ((Probability.One - zeroShare) & ones), Probability.Bits);
        return bit;
    }

    public int Symbol(ReadOnlySpan<int> bounds, int symbol)
    {
        Narrow(symbol == 0 ? 0 : bounds[symbol - 1], bounds[symbol], Probability.Bits);
        return symbol;
    }

    public int Bits(int count, int value)
    {
        Narrow(value, value + 1, count);
        return value;
    }

    /// <summary>
    /// Ends the stream on the number in the final range that has the most trailing zeros, and leaves those out.
    /// </summary>
    public byte[] Finish()
    {
        Raise(0);
        ulong mask = FullRange - 1;
        while (((_low + mask) & ~mask) >= _low + _range)
            mask >>= 8;
        Raise(((_low + mask) & ~mask) - _low);
        for (ulong rest = _low; rest != 0; rest = (rest << 8) & (FullRange - 1))
            _bytes.Add((byte)(rest >> 40));
        return [.. _bytes];
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Narrow(int from, int to, int bits)
    {
        ulong unit = _range >> bits;
        _low += unit * (uint)from;
        _range = unit * (uint)(to - from);
        if (_range <= MinRange)
            Flush();
    }

    private void Flush()
    {
        Raise(0);
        while (_range <= MinRange)
        {
            _bytes.Add((byte)(_low >> 40));
            _bytes.Add((byte)(_low >> 32));
            _low = (_low << 16) & (FullRange - 1);
            _range <<= 16;
        }
    }

    // Between two flushes the low end rises by less than the range, so it carries at most once.
    private void Raise(ulong amount)
    {
        _low += amount;
        if (_low < FullRange)
            return;
        _low -= FullRange;
        Span<byte> written = CollectionsMarshal.AsSpan(_bytes);
        int carry = written.Length - 1;
        while (++written[carry] == 0)
            carry--;
    }
}
