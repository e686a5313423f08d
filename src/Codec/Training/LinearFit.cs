using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>Many small filters, each fitted by least squares to the samples of the last few rounds.</summary>
/// <param name="length">The weights of each, a multiple of 8.</param>
internal sealed class LinearFit(int filters, int length)
{
    private const float One = 1 << SmoothingWeights.Bits;

    // Holds a filter that has seen few samples near what it started as.
    private const float Ridge = 600;

    // For each filter, the products of its inputs with each other, and then with what it should have given.
    private readonly float[] _sums = new float[filters * (length + 1) * length];
    private readonly float[] _weights = new float[filters * length], _start = new float[filters * length];

    public IEnumerable<float[]> State => [_sums, _weights, _start];

    /// <summary>A weight as it ships.</summary>
    public sbyte this[int filter, int input]
    {
        get => (sbyte)(_weights[filter * length + input] * One);
        set => _start[filter * length + input] = _weights[filter * length + input] = value / One;
    }

    /// <param name="error">What is still wrong with the sample, after this filter and any others.</param>
    public void Add(int filter, ReadOnlySpan<float> inputs, float error) =>
        AddWanted(filter, inputs, error + FloatVector.Dot(_weights.AsSpan(filter * length, length), inputs));

    /// <param name="wanted">What the filter should have given.</param>
    public void AddWanted(int filter, ReadOnlySpan<float> inputs, float wanted)
    {
        Span<float> sums = _sums.AsSpan(filter * (length + 1) * length);
        for (int i = 0; i < length; i++)
            FloatVector.AddScaled(sums.Slice(i * length, length), inputs, inputs[i]);
        FloatVector.AddScaled(sums.Slice(length * length, length), inputs, wanted);
    }

    /// <param name="memory">The share of the samples so far that the next round still counts.</param>
    public void Solve(float memory)
    {
        float[] column = new float[8 * length];
        for (int filter = 0; filter < filters; filter++)
        {
            ReadOnlySpan<float> sums = _sums.AsSpan(filter * (length + 1) * length);
            for (int i = 0; i < length; i++)
                column[8 * i] = sums[length * length + i] + Ridge * _start[filter * length + i];
            Rows.Solve(sums, length, Ridge, column);
            for (int i = 0; i < length; i++)
                _weights[filter * length + i] = DictionaryWriter.ToByte(column[8 * i] * One) / One;
        }

        FloatVector.Scale(_sums, memory);
    }
}
