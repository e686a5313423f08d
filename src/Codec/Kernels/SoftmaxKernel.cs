using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// The probabilities of sixteen symbols from a sum of rows of logits, and the gradient step that teaches those rows.
/// A logit is a base-2 logarithm with sixteen bits of fraction; the shares sum to at most 2^16, and none is zero.
/// </summary>
internal static class SoftmaxKernel
{
    public const int Symbols = 16;
    public const int FractionBits = 16;

    private const int One = 1 << FractionBits;
    private const int PeakBits = 15;
    private const int LowestLogit = -(PeakBits + 1) * One;
    private const int Spare = (One - Symbols) << PeakBits;

    /// <summary>
    /// Each of <paramref name="rows"/> is where a row starts in <paramref name="logits"/>. The bounds are the shares'
    /// running sums, but for the last, which is 2^16.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void Shares(ReadOnlySpan<int> logits, ReadOnlySpan<int> rows, Span<int> shares, Span<int> bounds)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            SharesPlain(logits, rows, shares, bounds);
            return;
        }

        Vector256<int> low = default, high = default;
        foreach (int row in rows)
        {
            ref int start = ref MemoryMarshal.GetReference(logits.Slice(row, Symbols));
            low += Vector256.LoadUnsafe(ref start);
            high += Vector256.LoadUnsafe(ref start, Symbols / 2);
        }

        Vector256<int> peak = Peak(Vector256.Max(low, high));
        (low, high) = (Power(low - peak), Power(high - peak));
        var scale = Vector256.Create((int)((uint)Spare / (uint)Vector256.Sum(low + high)));
        (low, high) = (((low * scale) >> PeakBits) + Vector256<int>.One, ((high * scale) >> PeakBits) + Vector256<int>.One);
        low.CopyTo(shares);
        high.CopyTo(shares[(Symbols / 2)..]);
        Vector128<int> sum = RunningSums(low.GetLower(), default, bounds);
        sum = RunningSums(low.GetUpper(), sum, bounds[4..]);
        sum = RunningSums(high.GetLower(), sum, bounds[8..]);
        RunningSums(high.GetUpper(), sum, bounds[12..]);
        bounds[Symbols - 1] = One;
    }

    public static void SharesPlain(ReadOnlySpan<int> logits, ReadOnlySpan<int> rows, Span<int> shares, Span<int> bounds)
    {
        int peak = int.MinValue, total = 0;
        for (int i = 0; i < Symbols; i++)
        {
            shares[i] = 0;
            foreach (int row in rows)
                shares[i] += logits[row + i];
            peak = Math.Max(peak, shares[i]);
        }

        for (int i = 0; i < Symbols; i++)
        {
            int logit = Math.Clamp(shares[i] - peak, LowestLogit, 0);
            total += shares[i] = (One + (logit & (One - 1))) >> (1 - (logit >> FractionBits));
        }

        for (int i = 0, sum = 0; i < Symbols; i++)
            bounds[i] = sum += shares[i] = ((shares[i] * (Spare / total)) >> PeakBits) + 1;
        bounds[Symbols - 1] = One;
    }

    /// <summary>Moves each row towards the symbol that came, by <paramref name="rate"/> / 2^12 of the gradient.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void Learn(Span<int> logits, ReadOnlySpan<int> rows, ReadOnlySpan<int> shares, int symbol, int rate)
    {
        if (!Vector128.IsHardwareAccelerated)
        {
            LearnPlain(logits, rows, shares, symbol, rate);
            return;
        }

        Vector256<int> low = Step(Vector256.Create(shares), symbol, rate);
        Vector256<int> high = Step(Vector256.Create(shares[(Symbols / 2)..]), symbol - Symbols / 2, rate);
        foreach (int row in rows)
        {
            ref int start = ref MemoryMarshal.GetReference(logits.Slice(row, Symbols));
            (Vector256.LoadUnsafe(ref start) + low).StoreUnsafe(ref start);
            (Vector256.LoadUnsafe(ref start, Symbols / 2) + high).StoreUnsafe(ref start, Symbols / 2);
        }
    }

    public static void LearnPlain(Span<int> logits, ReadOnlySpan<int> rows, ReadOnlySpan<int> shares, int symbol, int rate)
    {
        for (int i = 0; i < Symbols; i++)
        {
            int step = (((i == symbol ? One : 0) - shares[i]) * rate + (1 << 11)) >> 12;
            foreach (int row in rows)
                logits[row + i] += step;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Step(Vector256<int> shares, int symbol, int rate)
    {
        Vector256<int> wanted = Vector256.Equals(Vector256<int>.Indices, Vector256.Create(symbol)) & Vector256.Create(One);
        return ((wanted - shares) * rate + Vector256.Create(1 << 11)) >> 12;
    }

    // Returns the last sum in every lane. A shuffle's index of 4 gives zero.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> RunningSums(Vector128<int> values, Vector128<int> before, Span<int> sums)
    {
        values += Vector128.Shuffle(values, Vector128.Create(4, 0, 1, 2));
        values += Vector128.Shuffle(values, Vector128.Create(4, 4, 0, 1)) + before;
        values.CopyTo(sums);
        return Vector128.Shuffle(values, Vector128.Create(3));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Peak(Vector256<int> values)
    {
        Vector128<int> peak = Vector128.Max(values.GetLower(), values.GetUpper());
        peak = Vector128.Max(peak, Vector128.Shuffle(peak, Vector128.Create(2, 3, 0, 1)));
        return Vector256.Create(Vector128.Max(peak, Vector128.Shuffle(peak, Vector128.Create(1, 0, 3, 2))));
    }

    // Not every CPU shifts each lane by its own count. Truncating a float with these bits is exactly that shift.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector256<int> Power(Vector256<int> logits)
    {
        const int MantissaBits = 23, PeakExponent = 127 + PeakBits;
        logits = Vector256.Min(Vector256.Max(logits, Vector256.Create(LowestLogit)), Vector256<int>.Zero);
        Vector256<int> bits = (logits << (MantissaBits - FractionBits)) + Vector256.Create(PeakExponent << MantissaBits);
        return Vector256.ConvertToInt32Native(bits.AsSingle());
    }
}
