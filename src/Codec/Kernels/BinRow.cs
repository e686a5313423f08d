using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace OmegaK.Codec.Kernels;

/// <summary>What a <see cref="BinMixer"/> does to the sixteen symbols of one lane. Its rows' starts are a front apart.</summary>
internal unsafe interface IBinRow
{
    /// <summary>Sums the rows of logits, and gives each symbol a weight by its gap to the largest sum.</summary>
    static abstract void Weigh(short* logits, int* starts, short* weights);

    static abstract int Total(short* weights);

    /// <summary>Scales the weights to shares, which it leaves negated, and writes where each symbol's slots end.</summary>
    /// <returns>Two bits for each symbol that ends above the slot.</returns>
    static abstract uint Share(short* weights, in short scale, in short slot, short* ends);

    /// <summary>Moves the rows of some lanes, one lane after another.</summary>
    static abstract void Learn(short* logits, int* starts, short* gradients, nint lanes, short rate, short dither);
}

/// <summary>Two vectors of 128 bits: SSE, ARM, WebAssembly, or no vector unit at all.</summary>
internal readonly unsafe struct BinRow128 : IBinRow
{
    private const int Half = BinMixer.Symbols / 2;

    /// <summary>For each whole gap, the lower byte of −2^(15 − gap).</summary>
    public static Vector128<byte> LowerBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create((sbyte)0, 0, 0, 0, 0, 0, 0, 0, -128, -64, -32, -16, -8, -4, -2, 0).AsByte();
    }

    /// <summary>And its upper byte.</summary>
    public static Vector128<byte> UpperBytes
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Vector128.Create(-128, -64, -32, -16, -8, -4, -2, -1, -1, -1, -1, -1, -1, -1, -1, 0).AsByte();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weigh(short* logits, int* starts, short* weights)
    {
        Vector128<short> low = Sum(logits, starts), high = Sum(logits + Half, starts), peak = Vector128.Max(low, high);
        peak = Vector128.Max(peak, Pick(peak, Vector128.Create((byte)8, 9, 10, 11, 12, 13, 14, 15, 0, 1, 2, 3, 4, 5, 6, 7)));
        peak = Vector128.Max(peak, Pick(peak, Vector128.Create((byte)4, 5, 6, 7, 0, 1, 2, 3, 12, 13, 14, 15, 8, 9, 10, 11)));
        peak = Vector128.Max(peak, Pick(peak, Vector128.Create((byte)2, 3, 0, 1, 6, 7, 4, 5, 10, 11, 8, 9, 14, 15, 12, 13)));
        Power(peak - low).Store(weights);
        Power(peak - high).Store(weights + Half);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Total(short* weights) => Vector128.Sum(
        ShortLanes.Dots(Vector128.Load(weights), Vector128<short>.One)
        + ShortLanes.Dots(Vector128.Load(weights + Half), Vector128<short>.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Share(short* weights, in short scale, in short slot, short* ends)
    {
        Vector128<short> low = ShortLanes.Scale(Vector128.Load(weights), Vector128.Create(scale));
        Vector128<short> high = ShortLanes.Scale(Vector128.Load(weights + Half), Vector128.Create(scale));
        (-low).Store(weights);
        (-high).Store(weights + Half);
        low = RunningSums(low + Vector128<short>.One);
        high = RunningSums(high + Vector128<short>.One) + Pick(low, Vector128.Create((short)0x0F0E).AsByte());
        low.Store(ends);
        high.Store(ends + Half);
        return Vector128.GreaterThan(low, Vector128.Create(slot)).AsByte().ExtractMostSignificantBits()
            | (Vector128.GreaterThan(high, Vector128.Create(slot)).AsByte().ExtractMostSignificantBits() << (2 * Half));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Learn(short* logits, int* starts, short* gradients, nint lanes, short rate, short dither)
    {
        for (int* end = starts + lanes; starts < end; starts++, gradients += BinMixer.Symbols)
        {
            Vector128<short> low = Step(gradients, rate, dither), high = Step(gradients + Half, rate, dither);
            for (int row = 0; row < BinMixer.Rows; row++)
            {
                short* first = logits + (uint)starts[row * Front.Lanes];
                Simd.AddSaturate(low, Vector128.Load(first)).Store(first);
                Simd.AddSaturate(high, Vector128.Load(first + Half)).Store(first + Half);
            }
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Step(short* gradient, short rate, short dither) => Simd.ShiftRight(
        ShortLanes.Scale(Vector128.Load(gradient), Vector128.Create(rate)) + Vector128.Create(dither), BinMixer.StepBits);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Sum(short* logits, int* starts) => Simd.AddSaturate(
        Simd.AddSaturate(Pair(logits, starts, 0), Pair(logits, starts, 2)),
        Simd.AddSaturate(Pair(logits, starts, 4), Vector128.Load(logits + (uint)starts[6 * Front.Lanes])));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Pair(short* logits, int* starts, int row) => Simd.AddSaturate(
        Vector128.Load(logits + (uint)starts[row * Front.Lanes]), Vector128.Load(logits + (uint)starts[(row + 1) * Front.Lanes]));

    /// <summary>About 2^(15 − gap): exact at whole gaps, and straight between them. Both factors are negated, to fit.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Power(Vector128<short> gap)
    {
        const int One = 1 << BinMixer.FractionBits;
        gap = Vector128.Min(gap.AsUInt16(), Vector128.Create((ushort)(15 * One))).AsInt16();
        Vector128<byte> whole = Simd.ShiftRight(gap, BinMixer.FractionBits).AsByte();
        Vector128<short> scale = Vector128.ShuffleNative(LowerBytes, whole).AsInt16()
            | Simd.ShiftLeft(Vector128.ShuffleNative(UpperBytes, whole).AsInt16(), 8);
        Vector128<short> fraction = Simd.ShiftLeft(gap & Vector128.Create((short)(One - 1)), 4);
        return ShortLanes.Scale(fraction - Vector128.Create(short.MaxValue), scale);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> RunningSums(Vector128<short> values)
    {
        // A shuffle gives zero at this index.
        const byte O = 0x80;
        values += Pick(values, Vector128.Create(O, O, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13));
        values += Pick(values, Vector128.Create(O, O, O, O, 0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11));
        return values + Pick(values, Vector128.Create(O, O, O, O, O, O, O, O, 0, 1, 2, 3, 4, 5, 6, 7));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<short> Pick(Vector128<short> values, Vector128<byte> bytes) =>
        Vector128.Shuffle(values.AsByte(), bytes).AsInt16();
}

/// <summary>One vector of 256 bits: AVX2.</summary>
internal readonly unsafe struct BinRow256 : IBinRow
{
    public static bool IsSupported => Avx2.IsSupported;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Weigh(short* logits, int* starts, short* weights)
    {
        Vector256<short> sum = Avx2.AddSaturate(
            Avx2.AddSaturate(Pair(logits, starts, 0), Pair(logits, starts, 2)),
            Avx2.AddSaturate(Pair(logits, starts, 4), Vector256.Load(logits + (uint)starts[6 * Front.Lanes])));
        Vector128<short> peak = Vector128.Max(sum.GetLower(), sum.GetUpper()), top = Vector128.Create(short.MaxValue);
        Power(Avx2.BroadcastScalarToVector256(Sse41.MinHorizontal((peak ^ top).AsUInt16()).AsInt16() ^ top) - sum).Store(weights);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Total(short* weights) => Vector256.Sum(ShortLanes.Dots(Vector256.Load(weights), Vector256<short>.One));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static uint Share(short* weights, in short scale, in short slot, short* ends)
    {
        Vector256<short> shares = ShortLanes.Scale(Vector256.Load(weights), Vector256.Create(scale));
        Vector256<short> bounds = RunningSums(shares) + Vector256.CreateSequence<short>(1, 1);
        bounds.Store(ends);
        (-shares).Store(weights);
        return Vector256.GreaterThan(bounds, Vector256.Create(slot)).AsByte().ExtractMostSignificantBits();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Learn(short* logits, int* starts, short* gradients, nint lanes, short rate, short dither)
    {
        Vector256<short> rates = Vector256.Create(rate), dithers = Vector256.Create(dither);
        for (int* end = starts + lanes; starts < end; starts++, gradients += BinMixer.Symbols)
        {
            Vector256<short> step = (ShortLanes.Scale(Vector256.Load(gradients), rates) + dithers) >> BinMixer.StepBits;
            Move(logits, starts, 0, step);
            Move(logits, starts, 1, step);
            Move(logits, starts, 2, step);
            Move(logits, starts, 3, step);
            Move(logits, starts, 4, step);
            Move(logits, starts, 5, step);
            Move(logits, starts, 6, step);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Pair(short* logits, int* starts, int row) => Avx2.AddSaturate(
        Vector256.Load(logits + (uint)starts[row * Front.Lanes]), Vector256.Load(logits + (uint)starts[(row + 1) * Front.Lanes]));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Move(short* logits, int* starts, int row, Vector256<short> step)
    {
        nuint start = (uint)starts[row * Front.Lanes];
        Avx2.AddSaturate(step, Vector256.Load(logits + start)).Store(logits + start);
    }

    /// <inheritdoc cref="BinRow128.Power"/>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<short> Power(Vector256<short> gap)
    {
        const int One = 1 << BinMixer.FractionBits;
        gap = Vector256.Min(gap.AsUInt16(), Vector256.Create((ushort)(15 * One))).AsInt16();
        Vector256<byte> whole = (gap >>> BinMixer.FractionBits).AsByte();
        Vector256<short> scale = Avx2.Shuffle(Vector256.Create(BinRow128.LowerBytes), whole).AsInt16()
            | (Avx2.Shuffle(Vector256.Create(BinRow128.UpperBytes), whole).AsInt16() << 8);
        return ShortLanes.Scale(((gap & Vector256.Create((short)(One - 1))) << 4) - Vector256.Create(short.MaxValue), scale);
    }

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
}
