using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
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
        const int Orange = Border.ChromaStart, Purple = Orange + Border.ChromaLength;

        // A lane for each of a chroma line's seven values, and one to spare.
        Vector128<short> first = Vector128.Shuffle(Vector128.Create(side), Vector128.Create(0, 0, 1, 2, 3, 4, 5, 6));
        Vector128<short> before = Simd.NarrowWithSaturation(PairMeans(first), PairMeans(Vector128.Create(side[7..])));
        Vector128<short> luma = before, orange = Vector128.Create(side[Orange..]);
        Vector128<short> purple =
            Vector128.Shuffle(Vector128.Create(side[(Purple - 1)..]), Vector128.Create(1, 2, 3, 4, 5, 6, 7, 7));
        _orange.Apply(ref luma, ref orange);
        _purple.Apply(ref luma, ref purple);

        // Each value of the three luma lines takes the change of the chroma that lies beside it.
        Vector128<short> changes = luma - before;
        Add(side, Vector128.Shuffle(changes, Vector128.Create(0, 1, 1, 2, 2, 3, 3, 4)), 0, turned);
        Add(side, Vector128.Shuffle(changes, Vector128.Create(4, 5, 5, 6, 6, 6, 6, 6)), 8, turned);
        Add(side, Vector128.Shuffle(changes, Vector128.Create(6, 0, 1, 1, 2, 2, 3, 3)), 16, turned);
        Add(side, Vector128.Shuffle(changes, Vector128.Create(4, 4, 5, 5, 6, 0, 1, 1)), 24, turned);
        Add(side, Vector128.Shuffle(changes, Vector128.Create(1, 1, 2, 2, 3, 3, 4, 4)), 30, turned);
        orange.CopyTo(turned[Orange..]);
        purple = Vector128.Shuffle(purple, Vector128.Create(0, 0, 1, 2, 3, 4, 5, 6));
        purple.WithElement(0, orange[6]).CopyTo(turned[(Purple - 1)..]);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector128<int> PairMeans(Vector128<short> values) =>
        Simd.ShiftRight(ShortLanes.Dots(values, Vector128<short>.One), 1);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Add(ReadOnlySpan<short> side, Vector128<short> changes, int at, Span<short> turned) =>
        Vector128.Max(Simd.AddSaturate(Vector128.Create(side[at..]), changes), Vector128.Create((short)-short.MaxValue))
            .CopyTo(turned[at..]);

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
        public void Apply(ref Vector128<short> a, ref Vector128<short> b) => (a, b) = (Mix(a, b, _sine), Mix(b, a, -_sine));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public void Apply(ref float a, ref float b) =>
            (a, b) = ((_cosine * a + _sine * b) * (1f / (1 << Bits)), (_cosine * b - _sine * a) * (1f / (1 << Bits)));

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        private Vector128<short> Mix(Vector128<short> own, Vector128<short> other, int sine)
        {
            Vector128<int> half = Vector128.Create(1 << (Bits - 1));
            return Simd.NarrowWithSaturation(
                Simd.ShiftRight(Vector128.WidenLower(own) * _cosine + Vector128.WidenLower(other) * sine + half, Bits),
                Simd.ShiftRight(Vector128.WidenUpper(own) * _cosine + Vector128.WidenUpper(other) * sine + half, Bits));
        }
    }
}
