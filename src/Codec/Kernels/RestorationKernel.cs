using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>The two ends of restoration: samples into the network's inputs, and its outputs back onto the samples.</summary>
internal static class RestorationKernel
{
    /// <summary>A reciprocal is this over a step.</summary>
    public const int ReciprocalOne = 1 << 19;

    /// <summary>An output of one is an eighth of a step.</summary>
    public const int OutputBits = ConvolutionKernel.ValueBits + 3;

    /// <summary>The samples before a row's first position, and after its last, that may be read.</summary>
    public const int Margin = 2;

    /// <summary>The fraction bits of a weight of <see cref="Filter"/>.</summary>
    public const int FilterBits = 8;

    // Three steps, which is far beyond any error.
    private const int MaxInput = 12 << ConvolutionKernel.ValueBits;

    /// <summary>The filter's taps: one of each pair of opposite neighbours, nearest first.</summary>
    public static ReadOnlySpan<sbyte> Across => [1, 0, 1, -1, 2, 0, 2, -2, 1, -1, 2, -2];

    public static ReadOnlySpan<sbyte> Down => [0, 1, 1, 1, 0, 2, 1, 1, 2, 2, 2, 2];

    /// <summary>Each sample of a 2×2 position less the mean of the 4×4 around it, in quarters of a step.</summary>
    /// <param name="rows">The four rows around the positions.</param>
    /// <param name="reciprocals">Each position's inverse step.</param>
    /// <param name="upper">Receives the upper two samples of each position.</param>
    /// <param name="lower">Receives the lower two.</param>
    public static void HighPass(ReadOnlySpan<short[]> rows, ReadOnlySpan<int> reciprocals, Span<int> upper, Span<int> lower)
    {
        for (int x = 0; x < reciprocals.Length; x += Vector<int>.Count)
        {
            int at = Margin + 2 * x;
            Vector<short> left = Load(rows[0], at - 1) + Load(rows[1], at - 1) + Load(rows[2], at - 1) + Load(rows[3], at - 1);
            Vector<short> right = Load(rows[0], at + 1) + Load(rows[1], at + 1) + Load(rows[2], at + 1) + Load(rows[3], at + 1);
            Vector<int> sum = Even(left) + Odd(left) + Even(right) + Odd(right), reciprocal = new(reciprocals[x..]);
            Vector<short> top = Load(rows[1], at), bottom = Load(rows[2], at);
            Pair(Input(Even(top), sum, reciprocal), Input(Odd(top), sum, reciprocal)).CopyTo(upper[x..]);
            Pair(Input(Even(bottom), sum, reciprocal), Input(Odd(bottom), sum, reciprocal)).CopyTo(lower[x..]);
        }
    }

    /// <summary>Turns a line of the network's outputs into corrections of samples.</summary>
    public static void Scale(ReadOnlySpan<int> outputs, ReadOnlySpan<int> steps, Span<short> corrections)
    {
        Span<int> pairs = MemoryMarshal.Cast<short, int>(corrections);
        Vector<int> half = new(1 << (OutputBits - 1));
        for (int x = 0; x < steps.Length; x += Vector<int>.Count)
        {
            Vector<short> both = Vector.AsVectorInt16(new Vector<int>(outputs[x..]));
            Vector<int> step = new(steps[x..]);
            Pair(Limit((Even(both) * step + half) >> OutputBits, YCoCg.MaxSample),
                Limit((Odd(both) * step + half) >> OutputBits, YCoCg.MaxSample))
                .CopyTo(pairs[x..]);
        }
    }

    /// <summary>Adds to the middle one of five rows its share of the corrections, and the tile's own linear filter.</summary>
    public static void Filter(
        ReadOnlySpan<short[]> rows, ReadOnlySpan<short> corrections, ReadOnlySpan<int> weights, Span<short> restored)
    {
        int own = 1 << FilterBits;
        foreach (int weight in weights[1..])
            own -= 2 * weight;
        Span<int> pairs = MemoryMarshal.Cast<short, int>(restored);
        Vector<int> half = new(1 << (FilterBits - 1));
        int taps = weights[1..].LastIndexOfAnyExcept(0) + 1;
        for (int x = 0; x < corrections.Length; x += Vector<short>.Count)
        {
            Vector<short> sample = Load(rows[2], Margin + x), correction = new(corrections[x..]);
            Vector<int> even = half + Even(sample) * own + Even(correction) * weights[0];
            Vector<int> odd = half + Odd(sample) * own + Odd(correction) * weights[0];
            for (int tap = 0; tap < taps; tap++)
            {
                int across = Across[tap], down = Down[tap];
                Vector<short> both = Load(rows[2 + down], Margin + x + across) + Load(rows[2 - down], Margin + x - across);
                even += Even(both) * weights[tap + 1];
                odd += Odd(both) * weights[tap + 1];
            }

            Pair(Limit(even >> FilterBits, YCoCg.MaxSample), Limit(odd >> FilterBits, YCoCg.MaxSample))
                .CopyTo(pairs[(x / 2)..]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Input(Vector<int> sample, Vector<int> sum, Vector<int> reciprocal) =>
        Limit(((((sample << 4) - sum) >> 2) * reciprocal + new Vector<int>(1 << 9)) >> 10, MaxInput);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<short> Load(short[] row, int at) => new(row, at);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Even(Vector<short> values) => Vector.AsVectorInt32(values) << 16 >> 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Odd(Vector<short> values) => Vector.AsVectorInt32(values) >> 16;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Pair(Vector<int> even, Vector<int> odd) => (even & new Vector<int>(0xFFFF)) | (odd << 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<int> Limit(Vector<int> values, int limit) =>
        Vector.Clamp(values, new Vector<int>(-limit), new Vector<int>(limit));
}
