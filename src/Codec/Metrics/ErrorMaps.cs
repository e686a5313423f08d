using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Metrics;

/// <summary>The three maps of error that SSIMULACRA 2 takes from one plane at one scale, reduced to two norms each.</summary>
internal sealed class ErrorMaps(XybPyramid.Scale original, XybPyramid.Scale distorted, int channel, bool withStructure)
{
    private const float VarianceFloor = 0.0009f;

    // The local means of a and b, and for the map of structure those of a², b² and ab.
    private readonly RecursiveGaussian[] _blurs =
        [.. Enumerable.Range(0, withStructure ? 5 : 2).Select(_ => new RecursiveGaussian(original.Width))];

    private readonly float[] _inside = [.. Enumerable.Range(0, original.Stride).Select(x => x < original.Width ? 1f : 0f)];
    private Norms _structure, _ringing, _blurring;

    /// <summary>The means of lost structure, ringing and blurring, then their 4-norms.</summary>
    public double[] Measure()
    {
        for (int y = 0; y < original.Height + RecursiveGaussian.Delay; y++)
        {
            Push(y);
            if (y < RecursiveGaussian.Delay)
                continue;
            AddEdges(y - RecursiveGaussian.Delay);
            if (withStructure)
                AddStructure();
        }

        double pixels = (double)original.Width * original.Height;
        Norms[] maps = [_structure, _ringing, _blurring];
        return [.. maps.Select(map => map.Sum / pixels), .. maps.Select(map => Math.Pow(map.FourthPowers / pixels, 0.25))];
    }

    private static ReadOnlySpan<Vector<float>> Vectors(ReadOnlySpan<float> row) => MemoryMarshal.Cast<float, Vector<float>>(row);

    private static void Multiply(ReadOnlySpan<float> a, ReadOnlySpan<float> b, Span<float> product)
    {
        var whole = MemoryMarshal.Cast<float, Vector<float>>(product);
        ReadOnlySpan<Vector<float>> left = Vectors(a), right = Vectors(b);
        for (int i = 0; i < whole.Length; i++)
            whole[i] = left[i] * right[i];
        for (int x = whole.Length * Vector<float>.Count; x < product.Length; x++)
            product[x] = a[x] * b[x];
    }

    private void Push(int y)
    {
        if (y < original.Height)
            FillInputs(original.Row(channel, y)[..original.Width], distorted.Row(channel, y)[..original.Width]);
        foreach (var blur in _blurs)
        {
            if (y == original.Height)
                blur.Input.Clear();
            blur.Push();
        }
    }

    private void FillInputs(ReadOnlySpan<float> a, ReadOnlySpan<float> b)
    {
        a.CopyTo(_blurs[0].Input);
        b.CopyTo(_blurs[1].Input);
        if (!withStructure)
            return;
        Multiply(a, a, _blurs[2].Input);
        Multiply(b, b, _blurs[3].Input);
        Multiply(a, b, _blurs[4].Input);
    }

    /// <summary>Ringing is an edge where the original is smooth, and blurring the reverse.</summary>
    private void AddEdges(int y)
    {
        ReadOnlySpan<Vector<float>> a = original.Vectors(channel, y), b = distorted.Vectors(channel, y);
        var inside = Vectors(_inside);
        ReadOnlySpan<Vector<float>> meanA = Vectors(_blurs[0].Output), meanB = Vectors(_blurs[1].Output);
        RowNorms ringing = default, blurring = default;
        for (int i = 0; i < inside.Length; i++)
        {
            Vector<float> edgeA = Vector.Abs(a[i] - meanA[i]), edgeB = Vector.Abs(b[i] - meanB[i]);
            var gained = inside[i] * (edgeB - edgeA) / (Vector<float>.One + edgeA);
            ringing = ringing.PlusPositive(gained);
            blurring = blurring.PlusPositive(-gained);
        }

        _ringing = _ringing.Plus(ringing);
        _blurring = _blurring.Plus(blurring);
    }

    /// <summary>One minus SSIM, without the division by the means, since XYB is perceptually even already.</summary>
    private void AddStructure()
    {
        ReadOnlySpan<Vector<float>> meanA = Vectors(_blurs[0].Output), meanB = Vectors(_blurs[1].Output);
        var inside = Vectors(_inside);
        ReadOnlySpan<Vector<float>> squareA = Vectors(_blurs[2].Output), squareB = Vectors(_blurs[3].Output);
        var product = Vectors(_blurs[4].Output);
        var floor = new Vector<float>(VarianceFloor);
        RowNorms lost = default;
        for (int i = 0; i < inside.Length; i++)
        {
            Vector<float> a = meanA[i], b = meanB[i], means = Vector<float>.One - ((a - b) * (a - b));
            var shared = (2 * (product[i] - (a * b))) + floor;
            var total = squareA[i] - (a * a) + (squareB[i] - (b * b)) + floor;
            lost = lost.PlusPositive(inside[i] * (Vector<float>.One - (means * shared / total)));
        }

        _structure = _structure.Plus(lost);
    }

    private readonly record struct RowNorms(Vector<float> Sum, Vector<float> FourthPowers)
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public RowNorms PlusPositive(Vector<float> error)
        {
            var positive = Vector.MaxNative(error, Vector<float>.Zero);
            var square = positive * positive;
            return new RowNorms(Sum + positive, FourthPowers + (square * square));
        }
    }

    private readonly record struct Norms(double Sum, double FourthPowers)
    {
        public Norms Plus(RowNorms row) => new(Sum + Vector.Sum(row.Sum), FourthPowers + Vector.Sum(row.FourthPowers));
    }
}
