using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>
/// Codes vectors along the axes of one size of square. An entry's expected size is the mean on its axis in earlier vectors,
/// times how far this vector has lately exceeded those means in the same plane.
/// </summary>
internal sealed class VectorSyntax(int scale)
{
    private const int Contexts = 14, One = 64, FadeBits = 3;

    private readonly AdaptiveNumber _lengths = new();
    private readonly AdaptiveNumber[] _entries = [.. Enumerable.Range(0, Contexts).Select(_ => new AdaptiveNumber())];
    private readonly int[] _means = [.. Enumerable.Repeat(One, Axes.CountAt(scale))];

    /// <param name="coder">The stream.</param>
    /// <param name="entries">What to write. A reader ignores it.</param>
    /// <param name="first">The axis of the first entry.</param>
    /// <param name="end">The axis before which the vector must end.</param>
    /// <param name="max">The largest size that an entry may have, at most 2^20.</param>
    public int[] Code<TCoder>(ref TCoder coder, ReadOnlySpan<int> entries, int first, int end, int max)
        where TCoder : struct, ISymbolCoder
    {
        int[] coded = new int[OwnFlatSection.Within(_lengths.Code(ref coder, entries.Length), 0, end - first)];
        Span<long> seen = [One, One, One], due = [One, One, One];
        for (int i = 0; i < coded.Length; i++)
        {
            int plane = Axes.At(scale).Frequencies[first + i].Plane;
            ref int mean = ref _means[first + i];
            int context = Math.Min((int)long.Log2(mean * seen[plane] / due[plane] / 2), Contexts - 1);
            int entry = _entries[context].CodeSigned(ref coder, i < entries.Length ? entries[i] : 0);
            coded[i] = OwnFlatSection.Within(entry, -max, max);
            int size = One * Math.Abs(coded[i]) + 1;
            seen[plane] += size - (seen[plane] >> FadeBits);
            due[plane] += mean - (due[plane] >> FadeBits);
            mean += (size - mean) >> FadeBits;
        }

        return coded;
    }
}
