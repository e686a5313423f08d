namespace OmegaK.Reference;

/// <summary>format-quick.md, "Symbol": the lanes' states, and the words that follow them in the chunk.</summary>
internal sealed class LaneStates(ByteReader reader)
{
    private readonly long[] state = Table(16, _ => reader.U32());

    /// <summary>Reads a symbol in lane i, with slots of m bits.</summary>
    public int Symbol(int i, long[] size, int m)
    {
        long slot = state[i] % (1 << m);
        int s = 0;
        long before = 0;
        while (s < size.Length - 1 && slot >= before + size[s])
            before += size[s++];
        state[i] = Under2To(32, size[s] * (state[i] >> m) + slot - before);
        if (state[i] < 65536)
            state[i] = state[i] * 65536 + reader.U16();
        return s;
    }
}
