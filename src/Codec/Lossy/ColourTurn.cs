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

    public void Apply(Span<float> point, ReadOnlySpan<ColourTriple> triples)
    {
        foreach (ColourTriple triple in triples)
        {
            _orange.Apply(ref point[triple.Luma], ref point[triple.Orange]);
            _purple.Apply(ref point[triple.Luma], ref point[triple.Purple]);
        }
    }

    public void Undo(Span<int> point, ReadOnlySpan<ColourTriple> triples)
    {
        foreach (ColourTriple triple in triples)
        {
            ref int luma = ref point[triple.Luma], orange = ref point[triple.Orange], purple = ref point[triple.Purple];
            if ((luma | orange | purple) == 0)
                continue;
            _purple.Apply(ref purple, ref luma);
            _orange.Apply(ref orange, ref luma);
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

        for (int line = 0; line < 3; line++)
        {
            for (int start = Border.LumaStarts[line], at = start; at < Border.LumaStarts[line + 1]; at++)
                turned[at] = Fixed.Saturate(side[at] + changes[Math.Min((at - start + 1) >> 1, Border.ChromaLength - 1)]);
        }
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
