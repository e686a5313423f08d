using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>Turns the logarithms of odds into the range coder's table.</summary>
internal static class ShareKernel
{
    // The weight of the likeliest label is 2^14.
    private const int PeakBits = 14;

    /// <summary>
    /// Writes the running sum of the labels' shares. Each has at least one, and the last takes what rounding leaves.
    /// </summary>
    /// <param name="odds">One for each label.</param>
    /// <param name="total">What the shares sum to, at most 2^16.</param>
    /// <param name="bounds">Needs room for a whole number of vectors.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static void ShareOut(ReadOnlySpan<int> odds, int total, Span<int> bounds)
    {
        const int Never = -(1 << 30);
        bounds = bounds[..Fixed.RoundUp(odds.Length, Vector<int>.Count)];
        odds.CopyTo(bounds);
        bounds[odds.Length..].Fill(Never);
        Span<Vector<int>> vectors = MemoryMarshal.Cast<int, Vector<int>>(bounds);
        Vector<int> peaks = new(Never), totals = Vector<int>.Zero;
        foreach (Vector<int> lanes in vectors)
            peaks = Vector.Max(peaks, lanes);
        int peak = Never;
        for (int lane = 0; lane < Vector<int>.Count; lane++)
            peak = Math.Max(peak, peaks[lane]);
        foreach (ref Vector<int> lanes in vectors)
            totals += lanes = Exp2(lanes + new Vector<int>(PeakBits * Fixed.Octave - peak));

        int scale = ((total - odds.Length) << PeakBits) / Vector.Sum(totals), sum = 0;
        foreach (ref Vector<int> lanes in vectors)
            lanes = ((lanes * scale) >> PeakBits) + Vector<int>.One;
        foreach (ref int bound in bounds[..odds.Length])
            bound = sum += bound;
        bounds[odds.Length - 1] = total;
    }

    /// <summary>
    /// <see cref="Fixed.Exp2"/>, or zero below zero. The logarithm is a float's bits, so no rounding is involved.
    /// </summary>
    private static Vector<int> Exp2(Vector<int> logs) =>
        Vector.ConvertToInt32Native(
            Vector.AsVectorSingle((Vector.Max(logs, -Vector<int>.One) + new Vector<int>(127 << 8)) << 15));
}
