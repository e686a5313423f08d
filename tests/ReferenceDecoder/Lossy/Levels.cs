namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The levels".</summary>
internal sealed class Levels(RangeCoder coder, Dictionary dictionary)
{
    private static readonly int[] Next = [0, 2, 5, 7, 1, 3, 6, 4, 2, 0, 4, 6, 3, 1, 7, 5];

    private readonly AdaptiveBit[] level = Table(1984, j => AdaptiveBit.StartingAt(dictionary.ZeroShare[j], count: 254));
    private readonly AdaptiveNumber escape = new();

    /// <summary>Gives a block's levels, in half steps, and how many of them were reached.</summary>
    public (long[] Half, int Count) Read(Flat flat, Family family, long[] initialState)
    {
        long[] half = new long[flat.Dimension + family.Tail.Length];
        long[] state = [.. initialState];
        long Context(byte[] weight, long offset) =>
            Clamp((Log256(1 + Sum(0, 15, r => (state[r] >> 4) * weight[r])) + offset) >> 6, 0, 63);

        if (level[1792 + Context(flat.Opening.MoreWeight, flat.Opening.MoreOffset)].Read(coder) == 0)
            return (half, 0);
        int q = 0;
        for (int a = 0; a < half.Length; a++)
        {
            AxisModel m = a < flat.Dimension ? flat.Models[a] : family.Tail[a - flat.Dimension];
            long k = ReadSize(q, Context(m.SizeWeight, m.SizeOffset));
            long h = Max(2 * k - q % 2, 0);
            if (k > 0)
            {
                half[a] = coder.Bits(1) == 1 ? -h : h;
                if (a == half.Length - 1)
                    break;
                if (level[1792 + 64 * Min(k, 2) + Context(m.MoreWeight, m.MoreOffset)].Read(coder) == 0)
                    return (half, a + 1);
            }
            for (int r = 0; r < 16; r++)
            {
                state[r] -= RoundShift(state[r] * m.Decay[r], 8);
                state[r] = Min(state[r] + 32 * Min(h, 1023) * m.Gain[r], (1 << 23) - 1);
            }
            q = Next[2 * q + k % 2];
        }
        return (half, half.Length);
    }

    private long ReadSize(int q, long c)
    {
        int raw = (int)Max(c - 40, 0) >> 2;
        long k = 0;
        while (k < 14 && level[(q % 2 * 64 + c) * 14 + k].Read(coder) == 1)
            k++;
        if (k == 14)
            k += escape.Read(coder);
        if (raw > 0)
            k = (k << raw) + coder.Bits(raw);
        RefuseIf(k > 16383, "A level is too large.");
        return k;
    }
}
