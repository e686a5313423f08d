using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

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

    private readonly ArraySegment<short> _memory = CacheLines.Allocate<short>(sizeof(Work) / sizeof(short) + LogitCount);
    private readonly Work* _work;

    /// <param name="first">The first logits. The rest start at zero.</param>
    public BinMixer(ReadOnlySpan<short> first)
    {
        _work = (Work*)Unsafe.AsPointer(ref MemoryMarshal.GetReference(_memory.AsSpan()));
        first.CopyTo(_memory.AsSpan(^LogitCount..));
    }

    /// <summary>Says where one of the rows starts, for half of the lanes.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Pick(int row, int half, Vector256<int> starts) =>
        (starts & Vector256.Create(0xFFFF)).Store(_work->Starts + (row & 7) * Front.Lanes + (half & 1) * LaneRow.Half);

    /// <summary>Finds the slots of each lane's symbol. A reader finds the symbol first, by its slot.</summary>
    public void Share(Front front, bool reads)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan((uint)(front.From | (front.To - 1)), Front.Lanes - 1u);
        Weigh(_work, front.From, front.To);
        Share(_work, front, reads);
        GC.KeepAlive(this);
    }

    /// <summary>Moves each lane's rows towards its symbol, by <paramref name="rate"/> / 2^18 of the gradient.</summary>
    /// <param name="dither">Rounds the steps, most of which are under one, up about as often as their fractions ask.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Learn(Front front, short rate, int dither)
    {
        Work* work = _work;
        short* logits = (short*)(work + 1);
        Vector256<short> rates = Vector256.Create(rate), dithers = Vector256.Create((short)(dither & ((1 << StepBits) - 1)));
        for (nint lane = front.From & (Front.Lanes - 1), end = Math.Min(front.To, Front.Lanes); lane < end; lane++)
        {
            Vector256<short> gradient = Vector256.Load(work->Shares + lane * Symbols);
            Vector256<short> step = (ShortLanes.Scale(gradient, rates) + dithers) >> StepBits;
            int* starts = work->Starts + lane;
            Move(logits, starts, 0, step);
            Move(logits, starts, 1, step);
            Move(logits, starts, 2, step);
            Move(logits, starts, 3, step);
            Move(logits, starts, 4, step);
            Move(logits, starts, 5, step);
            Move(logits, starts, 6, step);
        }

        GC.KeepAlive(this);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Weigh(Work* work, nint from, nint to)
    {
        short* logits = (short*)(work + 1);
        for (nint lane = from; lane < to; lane++)
        {
            int* starts = work->Starts + lane;
            Vector256<short> sum = Vector256.AddSaturate(
                Vector256.AddSaturate(Pair(logits, starts, 0), Pair(logits, starts, 2)),
                Vector256.AddSaturate(Pair(logits, starts, 4), Vector256.Load(logits + (uint)starts[6 * Front.Lanes])));
            Power(Peak(sum) - sum).Store(work->Shares + lane * Symbols);
        }

        for (nint lane = from; lane < to; lane++)
        {
            int total = Vector256.Sum(ShortLanes.Dots(Vector256.Load(work->Shares + lane * Symbols), Vector256<short>.One));
            work->Scales[lane] = (short)((Spare << SlotBits) / (uint)total);
        }
    }

    /// <summary>Leaves each lane's gradient in place of its weights.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining)]
    private static void Share(Work* work, Front front, bool reads)
    {
        short* ends = work->Ends + Symbols;
        for (nint lane = front.From, end = front.To; lane < end; lane++)
        {
            short* row = work->Shares + lane * Symbols;
            Vector256<short> shares = ShortLanes.Scale(Vector256.Load(row), Vector256.Create(work->Scales[lane]));
            Vector256<short> sums = RunningSums(shares), bounds = sums + Vector256.CreateSequence<short>(1, 1);
            bounds.Store(ends);
            ref int symbol = ref Lane(ref front.Symbol, lane);
            if (reads)
            {
                var slot = Vector256.Create(Unsafe.As<int, short>(ref Lane(ref front.Slot, lane)));
                uint isAbove = Vector256.GreaterThan(bounds, slot).AsByte().ExtractMostSignificantBits();
                symbol = BitOperations.TrailingZeroCount(isAbove | (1u << 31)) >> 1;
            }

            nint came = symbol & (Symbols - 1), start = ends[came - 1];
            Lane(ref front.Start, lane) = (int)start;
            Lane(ref front.Size, lane) = ends[came] - (int)start;
            (-shares).Store(row);
            row[came] += (short)(ends[Symbols - 1] - Symbols);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref int Lane(ref LaneRow row, nint lane) => ref Unsafe.Add(ref Unsafe.As<LaneRow, int>(ref row), lane);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Pair(short* logits, int* starts, int row) => Vector256.AddSaturate(
        Vector256.Load(logits + (uint)starts[row * Front.Lanes]), Vector256.Load(logits + (uint)starts[(row + 1) * Front.Lanes]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(short* logits, int* starts, int row, Vector256<short> step)
    {
        nuint start = (uint)starts[row * Front.Lanes];
        Vector256.AddSaturate(step, Vector256.Load(logits + start)).Store(logits + start);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Peak(Vector256<short> values)
    {
        Vector128<short> peak = Vector128.Max(values.GetLower(), values.GetUpper()), top = Vector128.Create(short.MaxValue);
        if (Avx2.IsSupported)
            return Avx2.BroadcastScalarToVector256(Sse41.MinHorizontal((peak ^ top).AsUInt16()).AsInt16() ^ top);
        peak = Vector128.Max(peak, Vector128.Shuffle(peak, Vector128.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        peak = Vector128.Max(peak, Vector128.Shuffle(peak, Vector128.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.Create(Vector128.Max(peak, Vector128.Shuffle(peak, Vector128.Create(1, 0, 3, 2, 5, 4, 7, 6))));
    }

    /// <summary>About 2^(15 − gap): exact at whole gaps, and straight between them. Both factors are negated, to fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Power(Vector256<short> gap)
    {
        const int One = 1 << FractionBits;
        gap = Vector256.Min(gap.AsUInt16(), Vector256.Create((ushort)(15 * One))).AsInt16();
        Vector256<byte> whole = (gap >>> FractionBits).AsByte();
        Vector256<short> scale = Look(Vector128.Create((sbyte)0, 0, 0, 0, 0, 0, 0, 0, -128, -64, -32, -16, -8, -4, -2, 0), whole)
            | (Look(Vector128.Create(-128, -64, -32, -16, -8, -4, -2, -1, -1, -1, -1, -1, -1, -1, -1, 0), whole) << 8);
        return ShortLanes.Scale(((gap & Vector256.Create((short)(One - 1))) << 4) - Vector256.Create(short.MaxValue), scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Look(Vector128<sbyte> table, Vector256<byte> places) => (Avx2.IsSupported
        ? Avx2.Shuffle(Vector256.Create(table.AsByte()), places)
        : Vector256.Create(
            Vector128.ShuffleNative(table.AsByte(), places.GetLower()),
            Vector128.ShuffleNative(table.AsByte(), places.GetUpper()))).AsInt16();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> RunningSums(Vector256<short> values)
    {
        values += (values.AsInt64() << 16).AsInt16();
        values += (values.AsInt64() << 32).AsInt16();

        // A shuffle's index of 8 gives zero.
        Vector128<short> low = values.GetLower(), high = values.GetUpper();
        low += Vector128.Shuffle(low, Vector128.Create(8, 8, 8, 8, 3, 3, 3, 3));
        high += Vector128.Shuffle(high, Vector128.Create(8, 8, 8, 8, 3, 3, 3, 3));
        return Vector256.Create(low, high + Vector128.Shuffle(low, Vector128.Create((short)7)));
    }

    private struct Work
    {
        // There is room for any row that three bits can name.
        public fixed int Starts[(Rows + 1) * Front.Lanes];
        public fixed short Shares[Front.Lanes * Symbols], Scales[2 * Front.Lanes];

        // A row of zeros, and then one lane's bounds.
        public fixed short Ends[2 * Symbols];
    }
}
