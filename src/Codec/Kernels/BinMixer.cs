using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// <see cref="SoftmaxKernel"/> for a front, in sixteen bits, so that a row of logits is one vector. Each stage goes through all
/// the lanes before the next starts, which lets the CPU work on several at once.
/// </summary>
internal sealed unsafe class BinMixer
{
    public const int Symbols = 16, Rows = 7, SlotBits = 15;

    /// <summary>A logit is a base-2 logarithm with this many bits of fraction.</summary>
    public const int FractionBits = 10;

    /// <summary>A step has this many more, until it is rounded.</summary>
    public const int StepBits = 8;

    // Leaves room for each share to be rounded up and then raised by one.
    private const int Spare = (1 << SlotBits) - 25;

    // Any row that sixteen bits can name lies within the logits.
    private const int LogitCount = ushort.MaxValue + Symbols;

    private readonly ArraySegment<short> _memory;
    private readonly Work* _work;

    /// <param name="first">The first logits. The rest start at zero.</param>
    public BinMixer(ReadOnlySpan<short> first, Loan? loan = null)
    {
        _memory = CacheLines.Borrow<short>(loan, sizeof(Work) / sizeof(short) + LogitCount);
        _work = (Work*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(_memory.AsSpan()));
        first.CopyTo(_memory.AsSpan(^LogitCount..));
    }

    /// <summary>Says where one of the rows starts, for a part of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pick(int row, int part, Vector<int> starts) => (starts & new Vector<int>(0xFFFF))
        .Store(_work->Starts + (row & 7) * Front.Lanes + (part & (LaneRow.Parts - 1)) * Vector<int>.Count);

    /// <summary>Finds the slots of each lane's symbol. A reader finds the symbol first, by its slot.</summary>
    public void Share(Front front, bool reads)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(front.From | (front.To - 1)), Front.Lanes - 1u);
        if (BinRow256.IsSupported)
        {
            Weigh<BinRow256>(_work, front.From, front.To);
            Share<BinRow256>(_work, front, reads);
        }
        else
        {
            Weigh<BinRow128>(_work, front.From, front.To);
            Share<BinRow128>(_work, front, reads);
        }

        GC.KeepAlive(this);
    }

    /// <summary>Moves each lane's rows towards its symbol, by <paramref name="rate"/> / 2^18 of the gradient.</summary>
    /// <param name="dither">Rounds the steps, most of which are under one, up about as often as their fractions ask.</param>
    public void Learn(Front front, short rate, int dither)
    {
        if (BinRow256.IsSupported)
            Learn<BinRow256>(_work, front, rate, (short)(dither & ((1 << StepBits) - 1)));
        else
            Learn<BinRow128>(_work, front, rate, (short)(dither & ((1 << StepBits) - 1)));
        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Learn<T>(Work* work, Front front, short rate, short dither) where T : struct, IBinRow
    {
        nint first = front.From & (Front.Lanes - 1), lanes = Math.Clamp(front.To, 0, Front.Lanes) - first;
        T.Learn((short*)(work + 1), work->Starts + first, work->Shares + first * Symbols, lanes, rate, dither);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Weigh<T>(Work* work, nint from, nint to) where T : struct, IBinRow
    {
        for (nint lane = from; lane < to; lane++)
            T.Weigh((short*)(work + 1), work->Starts + lane, work->Shares + lane * Symbols);
        for (nint lane = from; lane < to; lane++)
            work->Scales[lane] = (short)((Spare << SlotBits) / (uint)T.Total(work->Shares + lane * Symbols));
    }

    /// <summary>Leaves each lane's gradient in place of its weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Share<T>(Work* work, Front front, bool reads) where T : struct, IBinRow
    {
        short* ends = work->Ends + Symbols;
        for (nint lane = front.From, end = front.To; lane < end; lane++)
        {
            short* row = work->Shares + lane * Symbols;
            uint isAbove = T.Share(row, in work->Scales[lane], in Unsafe.As<int, short>(ref Lane(ref front.Slot, lane)), ends);
            ref int symbol = ref Lane(ref front.Symbol, lane);
            if (reads)
                symbol = BitOperations.TrailingZeroCount(isAbove | (1u << 31)) >> 1;
            nint came = symbol & (Symbols - 1), start = ends[came - 1];
            Lane(ref front.Start, lane) = (int)start;
            Lane(ref front.Size, lane) = ends[came] - (int)start;
            row[came] += (short)(ends[Symbols - 1] - Symbols);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Lane(ref LaneRow row, nint lane) => ref Unsafe.Add(ref Unsafe.As<LaneRow, int>(ref row), lane);

    private struct Work
    {
        // There is room for any row that three bits can name.
        public fixed int Starts[(Rows + 1) * Front.Lanes];
        public fixed short Shares[Front.Lanes * Symbols], Scales[2 * Front.Lanes];

        // A row of zeros, and then one lane's bounds.
        public fixed short Ends[2 * Symbols];
    }
}
