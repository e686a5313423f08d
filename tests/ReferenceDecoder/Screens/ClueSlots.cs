namespace OmegaK.Reference;

/// <summary>format-screens.md, "Asking".</summary>
internal sealed class ClueSlots(RangeCoder coder)
{
    private readonly long[] slots = new long[1 << 17];

    public bool Ask(int kind, long[] clues)
    {
        uint SlotOf(int i) => unchecked((uint)((clues[i] + (16L * kind + i + 1) * 0x3C6EF372) * 0x9E3779B1)) >> 15;
        uint[] used = Table(clues.Length, SlotOf);
        long v = Clamp(used.Sum(slot => slots[slot] >> 6), -12 * 65536, 12 * 65536) + 12 * 65536;
        long z = Clamp((1L << 44) / ((1 << 28) + ((65536 + v % 65536) << (int)(v >> 16))), 1, 65535);
        bool answer = coder.Bit(z) == 1;
        long e = z - (answer ? 0 : 65536);
        if (Abs(e) < 256)
            return answer;
        foreach (uint slot in used)
        {
            long n = slots[slot] & 63;
            slots[slot] = Wrap(slots[slot] + 64 * ((e * (12 + 1920 / (n + 16))) >> 8) + One(n < 63));
        }
        return answer;
    }
}
