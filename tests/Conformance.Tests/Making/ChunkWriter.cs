namespace OmegaK.Conformance.Tests;

/// <summary>The inverse of format.md's range coder, for streams that no encoder writes. Adaptive bits go by name.</summary>
internal sealed class ChunkWriter
{
    private const long Half = 1 << 23;

    private readonly Dictionary<(string Name, int Index), (long Lean, long Count)> bits = [];

    /// <summary>The start of the range, lowest byte last. Its last 6 bytes are those that the decoder's offset holds.</summary>
    private readonly List<byte> low = [0, 0, 0, 0, 0, 0];
    private long range = 1L << 48;

    /// <summary>Writes the symbol that has the shares from..to of 65536.</summary>
    public void Symbol(long from, long to) => Narrow(range >> 16, from, to);

    public void Bits(int n, int value) => Narrow(range >> n, value, value + 1);

    /// <summary>Writes an adaptive bit, which starts at the chance z / 65536 of being 0, and at a count.</summary>
    public void Bit(string name, int index, bool value, long z = 32768, long count = 0)
    {
        (long lean, count) = bits.GetValueOrDefault((name, index), (256 * z - Half, count));
        z = Math.Clamp((lean + Half) >> 8, 16, 65520);
        Symbol(value ? z : 0, value ? 65536 : z);
        bits[(name, index)] = (lean + (((value ? -Half : Half) - lean) >> (int)long.Log2(count + 2)), Math.Min(count + 1, 1022));
    }

    public void Number(string name, int value)
    {
        int v = value + 1, digits = int.Log2(v);
        for (int i = 0; i <= digits; i++)
            Bit(name, i, i < digits);
        if (digits > 0)
            Bit(name, -digits, (v >> (digits - 1)) % 2 == 1);
        for (int place = digits - 2; place >= 0; place--)
            Bits(1, (v >> place) % 2);
    }

    public void Signed(string name, int value)
    {
        Number(name, Math.Abs(value));
        if (value != 0)
            Bits(1, value < 0 ? 1 : 0);
    }

    /// <summary>The stream, which goes on as noise for so many bytes.</summary>
    public byte[] Finish(Random random, int noise)
    {
        Add(random.NextInt64(range));
        byte[] rest = new byte[noise];
        random.NextBytes(rest);
        return [.. low, .. rest];
    }

    private void Narrow(long unit, long from, long to)
    {
        Add(unit * from);
        for (range = unit * (to - from); range <= 1L << 32; range <<= 16)
            low.AddRange([0, 0]);
    }

    private void Add(long carry)
    {
        for (int i = low.Count - 1; carry > 0; i--, carry >>= 8)
        {
            carry += low[i];
            low[i] = (byte)carry;
        }
    }
}
