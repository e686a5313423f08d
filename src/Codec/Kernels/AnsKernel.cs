using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>The steps of reading a front's symbols from asymmetric numeral systems (rANS), with a state for each lane.</summary>
internal static class AnsKernel
{
    /// <summary>A state is topped up with a word of this many bits whenever it has no more than that.</summary>
    public const int WordBits = 16;

    /// <summary>The most bytes that a front takes.</summary>
    public const int FrontBytes = Front.Lanes * sizeof(ushort);

    /// <summary>Fixed tables have this many symbols and bits of slot, and there are so many of them.</summary>
    public const int TableSymbols = 64, TableBits = 10, Tables = 30;

    private const int FieldBits = 12, FieldMask = (1 << FieldBits) - 1;

    // For each set of four lanes that need a word, the bytes that take the next words to those lanes.
    private static ReadOnlySpan<ulong> Deals =>
    [
        0x0000_0000_0000_0000, 0x0000_0000_0000_0100, 0x0000_0000_0100_0000, 0x0000_0000_0302_0100,
        0x0000_0100_0000_0000, 0x0000_0302_0000_0100, 0x0000_0302_0100_0000, 0x0000_0504_0302_0100,
        0x0100_0000_0000_0000, 0x0302_0000_0000_0100, 0x0302_0000_0100_0000, 0x0504_0000_0302_0100,
        0x0302_0100_0000_0000, 0x0504_0302_0000_0100, 0x0504_0302_0100_0000, 0x0706_0504_0302_0100,
    ];

    /// <summary>What a fixed table holds at each of a symbol's slots.</summary>
    public static int Entry(int symbol, int start, int size) => (symbol << (2 * FieldBits)) | (start << FieldBits) | size;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Peek(in LaneRow states, Front front, int slotBits)
    {
        Vector256<int> mask = Vector256.Create((1 << slotBits) - 1);
        (front.Slot[0], front.Slot[1]) = (states[0] & mask, states[1] & mask);
    }

    /// <summary>Takes the front's symbols out of the states, tops those up, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Advance(ref LaneRow states, Front front, int slotBits, ReadOnlySpan<byte> words)
    {
        ref byte first = ref MemoryMarshal.GetReference(words[..FrontBytes]);
        int taken = Advance(ref states[0], front, 0, slotBits, ref first);
        return taken + Advance(ref states[1], front, 1, slotBits, ref Unsafe.Add(ref first, taken));
    }

    /// <summary>Gives each lane the number of its symbol among those of all the fixed tables, in place of a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Number(Front front)
    {
        for (int half = 0; half < LaneRow.Halves; half++)
            (front.Start[half], front.Size[half]) = (Table(front, half) * TableSymbols + front.Symbol[half], Vector256<int>.One);
    }

    /// <summary>Finds each lane's symbol by its slot in a fixed table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static unsafe void Look(Front front, ReadOnlySpan<int> entries)
    {
        fixed (int* first = entries[..(Tables << TableBits)])
        {
            Look(front, 0, first);
            Look(front, 1, first);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Advance(ref Vector256<int> states, Front front, int half, int slotBits, ref byte words)
    {
        Vector256<int> isInside = front.IsInside[half];
        Vector256<int> next = front.Size[half] * (states >>> slotBits) + (front.Slot[half] - front.Start[half]);
        Vector256<int> isLow = Vector256.Equals(next >>> WordBits, Vector256<int>.Zero) & isInside;

        // The upper four lanes pick from the same eight words, after those that the lower four take.
        uint lanes = isLow.ExtractMostSignificantBits();
        ulong skipped = (ulong)BitOperations.PopCount(lanes & 15) * 0x0202_0202_0202_0202;
        Vector128<byte> deal = Vector128.Create(Deals[(int)(lanes & 15)], Deals[(int)(lanes >> 4) & 15] + skipped).AsByte();
        Vector128<ushort> dealt = Vector128.ShuffleNative(Vector128.LoadUnsafe(ref words), deal).AsUInt16();
        Vector256<int> full = (next << WordBits) | Vector256.WidenLower(dealt.ToVector256Unsafe()).AsInt32();
        states = Vector256.ConditionalSelect(isLow, full, Vector256.ConditionalSelect(isInside, next, states));
        return sizeof(ushort) * BitOperations.PopCount(lanes);
    }

    /// <summary>A table serves half an octave of spreads, measured in bins, and half a bin of predictions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Table(Front front, int half) =>
        (((front.Level[half] >> 1) - (front.BinBits[half] << 1)) << 1) + ((front.Eighths[half] >> 2) & Vector256<int>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe void Look(Front front, int half, int* entries)
    {
        Vector256<uint> wanted = ((Table(front, half) << TableBits) + front.Slot[half]).AsUInt32();
        Vector256<ulong> pairs = Vector256.Min(wanted, Vector256.Create((uint)(Tables << TableBits) - 1)).AsUInt64();
        (ulong a, ulong b, ulong c, ulong d) = (pairs[0], pairs[1], pairs[2], pairs[3]);
        var entry = Vector256.Create(
            entries[(uint)a], entries[a >> 32], entries[(uint)b], entries[b >> 32],
            entries[(uint)c], entries[c >> 32], entries[(uint)d], entries[d >> 32]);
        front.Symbol[half] = entry >> (2 * FieldBits);
        front.Start[half] = (entry >> FieldBits) & Vector256.Create(FieldMask);
        front.Size[half] = entry & Vector256.Create(FieldMask);
    }
}
