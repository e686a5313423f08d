using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>A <see cref="Perceptron"/> in floating point, learning from one batch at a time.</summary>
internal sealed class PerceptronLearner
{
    public const int MaxBatch = 256;

    // Small weights round to bytes with less harm.
    private const float WeightDecay = 0.01f;

    // The logarithm of the odds of a label that has no flat yet.
    private const float Unlikely = -24;

    // The first rows of each batch show how a layer's inputs vary together, and what earlier batches showed fades.
    private const int ShownRows = 16;
    private const float Fading = 0.998f;

    private readonly int[] _widths;
    private readonly Parameter[] _weights = new Parameter[3], _biases = new Parameter[3];
    private readonly float[][] _values, _gradients, _products;
    private readonly float[] _transposed;

    public PerceptronLearner(int inputs, int outputs, Random random, int hidden)
    {
        _widths = [inputs, hidden, hidden, Perceptron.Padded(outputs)];
        _values = [.. _widths.Select(width => new float[MaxBatch * width])];
        _gradients = [.. _widths.Select(width => new float[MaxBatch * width])];
        _products = [.. _widths[..3].Select(width => new float[width * width])];
        _transposed = new float[hidden * Math.Max(hidden, _widths[3])];
        for (int layer = 0; layer < 3; layer++)
        {
            (_weights[layer], _biases[layer]) =
                (new Parameter(_widths[layer] * _widths[layer + 1]), new Parameter(_widths[layer + 1]));
            _weights[layer].Randomise(random, (layer == 2 ? 0.05 : 1) / Math.Sqrt(_widths[layer]));
        }
    }

    public IEnumerable<float[]> State =>
        [.. _weights.Concat(_biases).SelectMany(parameter => parameter.State), .. _products];

    /// <summary>Writes the gradient of a label's cost in nats, when the outputs are logarithms to base 2 of its odds.</summary>
    /// <returns>The label's cost in bits.</returns>
    public static float SoftmaxGradient(ReadOnlySpan<float> odds, int label, Span<float> gradient)
    {
        float peak = float.MinValue, total = 0;
        foreach (float value in odds)
            peak = float.MaxNative(peak, value);
        for (int i = 0; i < odds.Length; i++)
            total += gradient[i] = MathF.Exp(float.MaxNative(odds[i] - peak, -40) * Nats.PerBit);
        float bits = MathF.Log2(total / gradient[label]);
        for (int i = 0; i < odds.Length; i++)
            gradient[i] *= Nats.PerBit / total;
        gradient[label] -= Nats.PerBit;
        return bits;
    }

    public Span<float> Inputs(int row) => _values[0].AsSpan(row * _widths[0], _widths[0]);

    public ReadOnlySpan<float> Outputs(int row) => _values[3].AsSpan(row * _widths[3], _widths[3]);

    /// <summary>Zero after <see cref="Forward"/>, for the caller to fill.</summary>
    public Span<float> OutputGradient(int row) => _gradients[3].AsSpan(row * _widths[3], _widths[3]);

    /// <summary>Valid after <see cref="Descend"/>.</summary>
    public float InputGradient(int row, int input) =>
        FloatVector.Dot(_gradients[1].AsSpan(row * _widths[1], _widths[1]), _weights[0].Values.AsSpan(input * _widths[1]));

    public void SetInputs(int row, ReadOnlySpan<short> inputs) =>
        FloatVector.Convert(inputs, 1f / Perceptron.One, 0, Inputs(row));

    public void Forward(int rows)
    {
        for (int layer = 0; layer < 3; layer++)
        {
            int width = _widths[layer + 1];
            Span<float> outputs = _values[layer + 1].AsSpan(0, rows * width);
            FloatMatrix.Multiply(_values[layer], _weights[layer].Values, outputs, rows, _widths[layer], width);
            for (int row = 0; row < rows; row++)
                FloatVector.AddScaled(outputs.Slice(row * width, width), _biases[layer].Values, 1);
            if (layer < 2)
                FloatVector.Gate(outputs, outputs);
        }

        _gradients[3].AsSpan().Clear();
    }

    public void Descend(int rows, float rate)
    {
        for (int layer = 2; layer >= 0; layer--)
        {
            int inputs = _widths[layer], outputs = _widths[layer + 1];
            float[] gradient = _gradients[layer + 1];
            FloatMatrix.AddTransposedProduct(_values[layer], gradient, _weights[layer].Gradient, inputs, rows, outputs);
            for (int row = 0; row < rows; row++)
                FloatVector.AddScaled(_biases[layer].Gradient, gradient.AsSpan(row * outputs), 1);
            if (layer > 0)
            {
                FloatMatrix.Transpose(_weights[layer].Values, _transposed, inputs, outputs);
                FloatMatrix.Multiply(gradient, _transposed, _gradients[layer], rows, outputs, inputs);
                FloatVector.Gate(_gradients[layer].AsSpan(0, rows * inputs), _values[layer]);
            }

            FloatVector.Scale(_products[layer], Fading);
            FloatMatrix.AddTransposedProduct(
                _values[layer], _values[layer], _products[layer], inputs, Math.Min(rows, ShownRows), inputs);
            _weights[layer].Descend(rate, decay: WeightDecay);
            _biases[layer].Descend(rate);
        }
    }

    /// <summary>Gives two outputs each half of the odds that the first one had.</summary>
    public void ShareOutput(int from, int to)
    {
        for (int row = 0; row < _weights[2].Values.Length; row += _widths[3])
            _weights[2].Values[row + to] = _weights[2].Values[row + from];
        _biases[2].Values[to] = --_biases[2].Values[from];
    }

    /// <inheritdoc cref="DictionaryWriter.WriteLayer" path="/param[@name='spareBits']"/>
    public void Write(DictionaryWriter writer, int spareBits = 0)
    {
        for (int layer = 0; layer < 3; layer++)
        {
            var rounding = new ShapedRounding(_products[layer], _widths[layer]);
            writer.WriteLayer(_weights[layer].Values, _biases[layer].Values, _widths[layer + 1], rounding, spareBits);
        }
    }

    /// <summary>
    /// Takes over a perceptron of any size. Inputs and units that it lacks start with no effect, and of too many units those
    /// with the largest weights are kept.
    /// </summary>
    /// <param name="outputs">Which of its outputs each one comes from, or -1 for one that starts unlikely.</param>
    public void Read(Perceptron perceptron, int[] outputs)
    {
        (float[] Weights, float[] Biases)[] layers = Array.ConvertAll(perceptron.Layers, DictionaryWriter.ReadLayer);
        int[][] kept =
            [[.. Enumerable.Range(0, Math.Min(_widths[0], perceptron.Layers[0].Inputs))], Strongest(0), Strongest(1), outputs];
        for (int layer = 0; layer < 3; layer++)
        {
            (int width, (float[] weights, float[] biases)) = (_widths[layer + 1], layers[layer]);
            foreach ((int output, int from) in kept[layer + 1].Index())
            {
                _biases[layer].Values[output] = from < 0 ? Unlikely : biases[from];
                for (int input = 0; input < _widths[layer]; input++)
                {
                    _weights[layer].Values[input * width + output] =
                        from < 0 || input >= kept[layer].Length ? 0 : weights[kept[layer][input] * biases.Length + from];
                }
            }
        }

        int[] Strongest(int layer)
        {
            int units = layers[layer].Biases.Length, next = layers[layer + 1].Biases.Length;
            float Strength(int unit) => layers[layer].Weights.Where((_, at) => at % units == unit).Sum(weight => weight * weight)
                * layers[layer + 1].Weights.Skip(unit * next).Take(next).Sum(weight => weight * weight);
            return [.. Enumerable.Range(0, units).OrderByDescending(unit => units > _widths[1] ? Strength(unit) : 0)
                .Take(_widths[1]).Order()];
        }
    }
}

/// <summary>Every loss of the trainer is in nats.</summary>
internal static class Nats
{
    public const float PerBit = 0.6931472f;
}
