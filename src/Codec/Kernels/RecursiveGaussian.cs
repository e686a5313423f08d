using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// A Gaussian blur of σ = 1.5 over rows that arrive from the top, with zeros outside the plane. The kernel is a sum of
/// three truncated cosines, each of which obeys a recurrence (Charalampidis, IEEE Trans. Signal Processing, 2016).
/// </summary>
/// <remarks>
/// The recurrences never forget a rounding, and that noise is worth up to 3 points of SSIMULACRA 2 as it is published.
/// So they run as they do there: in single precision, four samples at a time across and one at a time down.
/// </remarks>
internal sealed class RecursiveGaussian
{
    /// <summary>A blurred row is complete this many rows after its own has been pushed.</summary>
    public const int Delay = Radius - 1;

    private const int Radius = 5, Window = 2 * Radius, Lanes = 4;

    // Equation 56 of the paper, solved for σ = 1.5.
    private static readonly Cosine First = new(1, 0.17893914164149127), Third = new(3, 0.07272614473619018),
        Fifth = new(5, 0.012955819110517063);

    private readonly float[] _padded;
    private readonly float[][] _rows;
    private readonly float[] _state;
    private readonly float[] _output;
    private float[] _spare;
    private int _pushed;

    public RecursiveGaussian(int width)
    {
        int stride = (width + Delay + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;
        _padded = new float[Window + stride + Vector<float>.Count];
        _rows = [.. Enumerable.Range(0, Window).Select(_ => new float[stride + Delay])];
        _spare = new float[stride + Delay];
        _state = new float[6 * stride];
        _output = new float[stride];
        Width = width;
    }

    public int Width { get; }

    /// <summary>Where the next row goes before <see cref="Push"/>.</summary>
    public Span<float> Input => _padded.AsSpan(Window, Width);

    /// <summary>The blurred row <see cref="Delay"/> rows above the last one pushed, padded to whole vectors.</summary>
    public ReadOnlySpan<float> Output => _output;

    /// <summary>The weight of a sample at some distance along one axis: the plain twin of the recurrences.</summary>
    public static double Tap(int distance) =>
        Math.Abs(distance) >= Radius ? 0 : First.Tap(distance) + Third.Tap(distance) + Fifth.Tap(distance);

    public void Push()
    {
        ref float[] oldest = ref _rows[_pushed++ % Window];
        Across(_spare);
        Down(_spare.AsSpan(Delay), oldest.AsSpan(Delay));
        (oldest, _spare) = (_spare, oldest);
    }

    private void Across(Span<float> row)
    {
        Cosine first = First, third = Third, fifth = Fifth;
        Vector128<float> a = default, b = default, c = default;
        ref float input = ref MemoryMarshal.GetArrayDataReference(_padded);
        ref float output = ref MemoryMarshal.GetReference(row);
        for (nuint x = 0; x < (nuint)row.Length; x += Lanes)
        {
            var ends = Vector128.LoadUnsafe(ref input, x) + Vector128.LoadUnsafe(ref input, x + Window);
            a = first.NextFour(ends, a);
            b = third.NextFour(ends, b);
            c = fifth.NextFour(ends, c);
            (a + (b + c)).StoreUnsafe(ref output, x);
        }
    }

    private void Down(ReadOnlySpan<float> newest, ReadOnlySpan<float> oldest)
    {
        Cosine first = First, third = Third, fifth = Fifth;
        var entering = MemoryMarshal.Cast<float, Vector<float>>(newest);
        var leaving = MemoryMarshal.Cast<float, Vector<float>>(oldest);
        var states = MemoryMarshal.Cast<float, Vector<float>>(_state.AsSpan());
        var output = MemoryMarshal.Cast<float, Vector<float>>(_output.AsSpan());
        for (int x = 0; x < output.Length; x++)
        {
            var ends = entering[x] + leaving[x];
            var state = states.Slice(6 * x, 6);
            output[x] = first.Next(ends, ref state[0], ref state[1])
                + (third.Next(ends, ref state[2], ref state[3]) + fifth.Next(ends, ref state[4], ref state[5]));
        }
    }

    /// <summary>y[n] = gain · (x[n + Radius − 1] + x[n − Radius − 1]) + 2 cos ω · y[n − 1] − y[n − 2].</summary>
    private readonly struct Cosine
    {
        private readonly double _frequency, _weight;
        private readonly float _gain, _feedback;
        private readonly Vector128<float> _from0, _from1, _from2, _from3, _fromLast, _fromSecondLast;

        public Cosine(int harmonic, double weight)
        {
            (_frequency, _weight) = (harmonic * Math.PI / (2 * Radius), weight);
            double gain = -weight * Math.Cos(_frequency * (Radius + 1)), feedback = 2 * Math.Cos(_frequency);
            (_gain, _feedback) = ((float)gain, (float)feedback);

            // The response to one impulse, from three samples before it to four after.
            double[] response = [0, 0, 0, 1, 0, 0, 0, 0];
            for (int n = 4; n < response.Length; n++)
                response[n] = (feedback * response[n - 1]) - response[n - 2];
            Vector128<float> Four(int start, double scale) =>
                Vector128.Create<float>([.. response.Skip(start).Take(Lanes).Select(value => (float)(scale * value))]);
            (_from0, _from1, _from2, _from3) = (Four(3, gain), Four(2, gain), Four(1, gain), Four(0, gain));
            (_fromLast, _fromSecondLast) = (Four(4, 1), Four(3, -1));
        }

        public double Tap(int distance) => _weight * Math.Cos(_frequency * distance);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector128<float> NextFour(Vector128<float> ends, Vector128<float> previous)
        {
            var sum = _from0 * Vector128.Shuffle(ends, Vector128.Create(0));
            sum = Vector128.MultiplyAddEstimate(_from1, Vector128.Shuffle(ends, Vector128.Create(1)), sum);
            sum = Vector128.MultiplyAddEstimate(_from2, Vector128.Shuffle(ends, Vector128.Create(2)), sum);
            sum = Vector128.MultiplyAddEstimate(_from3, Vector128.Shuffle(ends, Vector128.Create(3)), sum);
            sum = Vector128.MultiplyAddEstimate(_fromSecondLast, Vector128.Shuffle(previous, Vector128.Create(2)), sum);
            return Vector128.MultiplyAddEstimate(_fromLast, Vector128.Shuffle(previous, Vector128.Create(3)), sum);
        }

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<float> Next(Vector<float> ends, ref Vector<float> last, ref Vector<float> secondLast)
        {
            var carried = Vector.MultiplyAddEstimate(new Vector<float>(_feedback), last, -secondLast);
            secondLast = last;
            return last = Vector.MultiplyAddEstimate(new Vector<float>(_gain), ends, carried);
        }
    }
}
