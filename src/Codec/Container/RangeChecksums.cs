namespace OmegaK.Codec.Container;

/// <summary>
/// The CRC-32 of any run of some bytes, in a time that does not grow with its length. A CRC is a remainder of polynomials, so
/// that of a run follows from those of all the bytes before its two ends.
/// </summary>
internal sealed class RangeChecksums
{
    // In a CRC's reflected order, the top bit is the constant term.
    private const uint Polynomial = 0xEDB88320, OneByte = 1u << (31 - 8);

    private readonly uint[] _before, _shifts = new uint[31];

    public RangeChecksums(ReadOnlySpan<byte> bytes)
    {
        _shifts[0] = OneByte;
        for (int bit = 1; bit < _shifts.Length; bit++)
            _shifts[bit] = Multiply(_shifts[bit - 1], _shifts[bit - 1]);
        uint[] table = [.. Enumerable.Range(0, 256).Select(value => Multiply((uint)value, OneByte))];
        _before = new uint[bytes.Length + 1];
        for (int i = 0; i < bytes.Length; i++)
            _before[i + 1] = table[(byte)(_before[i] ^ bytes[i])] ^ (_before[i] >> 8);
    }

    public uint Of(int start, int length)
    {
        uint carried = ~_before[start];
        for (int rest = length; rest != 0; rest &= rest - 1)
            carried = Multiply(carried, _shifts[int.TrailingZeroCount(rest)]);
        return ~(_before[start + length] ^ carried);
    }

    private static uint Multiply(uint a, uint b)
    {
        uint product = 0;
        for (; a != 0; a <<= 1, b = (b >> 1) ^ (Polynomial * (b & 1)))
            product ^= b * (a >> 31);
        return product;
    }
}
