using System.Runtime.CompilerServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>
/// Two rotations that point a square's luma axis along its own colour, first toward orange and then toward purple, so that an
/// edge between two colours is coded once and not in all three planes.
/// </summary>
internal readonly struct ColourTurn(int orangeAngle, int purpleAngle)
{
    /// <summary>An angle is twice the tangent of its half, in 256ths. This one is 53°.</summary>
    public const int MaxAngle = Perceptron.One;

    private readonly Rotation _orange = new(orangeAngle), _purple = new(purpleAngle);

    /// <summary>For each value of a side's three luma lines, the value of chroma that lies beside it.</summary>
    private static ReadOnlySpan<byte> ChromaBeside =>
    [
        0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6, 6, 6, 6, 6, 6,
        0, 1, 1, 2, 2, 3, 3, 4, 4, 5, 5, 6,
        0, 1, 1, 2, 2, 3, 3, 4, 4,
    ];

    public void Apply(Span<float> point, ReadOnlySpan<ColourTriple> triples)
    {
        foreach (ColourTriple triple in triples)
        {
            _orange.Apply(ref point[triple.Luma], ref point[triple.Orange]);
            _purple.Apply(ref point[triple.Luma], ref point[triple.Purple]);
        }
    }

    /// <param name="used">From this axis on, the point is zero.</param>
    public void Undo(Span<int> point, ReadOnlySpan<ColourTriple> triples, int used)
    {
        (Rotation toOrange, Rotation toPurple) = (_orange, _purple);
        foreach (ColourTriple triple in triples)
        {
            // Luma's axis is the first of a triple, and the triples are in its order.
            if (triple.Luma >= used)
                return;
            int luma = point[triple.Luma], orange = point[triple.Orange], purple = point[triple.Purple];
            toPurple.Apply(ref purple, ref luma);
            toOrange.Apply(ref orange, ref luma);
            (point[triple.Luma], point[triple.Orange], point[triple.Purple]) = (luma, orange, purple);
        }
    }

    /// <summary>Turns one side of a border. Luma takes its change at chroma's resolution, as only low frequencies turn.</summary>
    public void Apply(ReadOnlySpan<short> side, Span<short> turned)
    {
        Span<int> changes = stackalloc int[Border.ChromaLength];
        for (int i = 0; i < Border.ChromaLength; i++)
        {
            int before = Border.LumaBeside(side, i), luma = before, at = Border.ChromaStart + i;
            int orange = side[at], purple = side[at + Border.ChromaLength];
            _orange.Apply(ref luma, ref orange);
            _purple.Apply(ref luma, ref purple);
            (changes[i], turned[at], turned[at + Border.ChromaLength]) = (luma - before, (short)orange, (short)purple);
        }

        ReadOnlySpan<byte> beside = ChromaBeside;
        for (int at = 0; at < beside.Length; at++)
            turned[at] = Fixed.Saturate(side[at] + changes[beside[at]]);
    }

    private readonly struct Rotation
    {
        private const int Bits = 14;

        private readonly int _cosine, _sine;

        public Rotation(int angle)
        {
            const long Two = 2 * Perceptron.One;
            angle = Math.Clamp(angle, -MaxAngle, MaxAngle);
            long norm = Two * Two + angle * angle;
            _cosine = (int)(((Two * Two - angle * angle) << Bits) / norm);
            _sine = (int)((2 * Two * angle << Bits) / norm);
        }

        /// <summary>Turns <paramref name="a"/> toward <paramref name="b"/>. Swapping the two turns back.</summary>
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply(ref int a, ref int b) => (a, b) = (
            (int)Fixed.RoundShift((long)_cosine * a + (long)_sine * b, Bits),
            (int)Fixed.RoundShift((long)_cosine * b - (long)_sine * a, Bits));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply(ref float a, ref float b) =>
            (a, b) = ((_cosine * a + _sine * b) * (1f / (1 << Bits)), (_cosine * b - _sine * a) * (1f / (1 << Bits)));
    }
}
