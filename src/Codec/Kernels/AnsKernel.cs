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
        Vector<int> mask = new((1 << slotBits) - 1);
        for (int part = 0; part < LaneRow.Parts; part++)
            front.Slot[part] = states[part] & mask;
    }

    /// <summary>Takes the front's symbols out of the states, tops those up, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Advance(ref LaneRow states, Front front, int slotBits, ReadOnlySpan<byte> words)
    {
        for (int part = 0; part < LaneRow.Parts; part++)
        {
            Vector<int> state = states[part], offset = front.Slot[part] - front.Start[part];
            Vector<int> next = front.Size[part] * Simd.ShiftRightLogical(state, slotBits) + offset;
            states[part] = Vector.ConditionalSelect(front.IsInside[part], next, state);
        }

        ref byte first = ref MemoryMarshal.GetReference(words[..FrontBytes]);
        int taken = 0;
        for (nuint lane = 0; lane < Front.Lanes; lane += 4)
            taken += TopUp(ref states.Lanes[0], ref front.IsInside.Lanes[0], lane, ref Unsafe.Add(ref first, taken));
        return taken;
    }

    /// <summary>Gives each lane the number of its symbol among those of all the fixed tables, in place of a start.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Number(Front front)
    {
        for (int part = 0; part < LaneRow.Parts; part++)
            (front.Start[part], front.Size[part]) = (Table(front, part) * TableSymbols + front.Symbol[part], Vector<int>.One);
    }

    /// <summary>Finds each lane's symbol by its slot in a fixed table.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Look(Front front, ReadOnlySpan<int> entries)
    {
        const int Count = Tables << TableBits;
        ref int first = ref MemoryMarshal.GetReference(entries[..Count]);
        for (int part = 0; part < LaneRow.Parts; part++)
        {
            Vector<uint> places = Vector.AsVectorUInt32((Table(front, part) << TableBits) + front.Slot[part]);
            Vector<int> entry = Gather(ref first, Vector.Min(places, new(Count - 1))), mask = new(FieldMask);
            front.Symbol[part] = entry >> (2 * FieldBits);
            front.Start[part] = (entry >> FieldBits) & mask;
            front.Size[part] = entry & mask;
        }
    }

    /// <summary>Deals words to those of four lanes that need one, and returns how many bytes that took.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int TopUp(ref int states, ref int isInside, nuint lane, ref byte words)
    {
        Vector128<int> state = Vector128.LoadUnsafe(ref states, lane);
        Vector128<int> isLow = Vector128.Equals(state & Vector128.Create(-1 << WordBits), Vector128<int>.Zero)
            & Vector128.LoadUnsafe(ref isInside, lane);
        uint lanes = isLow.ExtractMostSignificantBits();
        Vector128<byte> next = Vector128.CreateScalarUnsafe(Unsafe.ReadUnaligned<ulong>(ref words)).AsByte();
        Vector128<byte> dealt = Vector128.ShuffleNative(next, Vector128.Create(Deals[(int)lanes & 15]).AsByte());
        Vector128<int> full = Simd.ShiftLeft(state, WordBits) | Vector128.WidenLower(dealt.AsUInt16()).AsInt32();
        Vector128.ConditionalSelect(isLow, full, state).StoreUnsafe(ref states, lane);
        return sizeof(ushort) * BitOperations.PopCount(lanes);
    }

    /// <summary>A table serves half an octave of spreads, measured in bins, and half a bin of predictions.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Table(Front front, int part) =>
        (((front.Level[part] >> 1) - (front.BinBits[part] << 1)) << 1) + ((front.Eighths[part] >> 2) & Vector<int>.One);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Gather(ref int table, Vector<uint> places) =>
        Vector<int>.Count == Vector128<int>.Count ? Gather(ref table, places.AsVector128()).AsVector()
        : Vector<int>.Count == Vector256<int>.Count ? Gather(ref table, places.AsVector256()).AsVector()
        : Vector512.Create(Gather(ref table, places.AsVector256()), Gather(ref table, places.AsVector512().GetUpper()))
            .AsVector();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Gather(ref int table, Vector256<uint> places) =>
        Vector256.Create(Gather(ref table, places.GetLower()), Gather(ref table, places.GetUpper()));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> Gather(ref int table, Vector128<uint> places)
    {
        ulong a = places.AsUInt64().ToScalar(), b = places.AsUInt64().GetElement(1);
        return Vector128.Create(
            Unsafe.Add(ref table, (uint)a), Unsafe.Add(ref table, (nuint)(a >> 32)),
            Unsafe.Add(ref table, (uint)b), Unsafe.Add(ref table, (nuint)(b >> 32)));
    }
}
