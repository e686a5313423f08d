using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>The restoration network in floating point.</summary>
internal sealed class RestorationLearner
{
    /// <summary>Each layer costs a decoder about a tenth of its time.</summary>
    public const int Depth = 5;

    private const int Channels = ConvolutionKernel.Channels, Pitch = RestorationPatch.Pitch;
    private const int First = RestorationPatch.First, Count = RestorationPatch.Count;
    private const int RowWeights = 3 * Channels * Channels, PatchesPerStep = 4;

    // A layer's weights are by tap row, tap column, input and output.
    private readonly Parameter[] _weights =
        [.. Enumerable.Range(0, Depth).Select(_ => new Parameter(ConvolutionKernel.WeightCount))];
    private readonly Parameter[] _biases =
        [.. Enumerable.Range(0, Depth).Select(_ => new Parameter(Convolution.ConditionCount * Channels))];
    private readonly float[][] _rectified = [.. Enumerable.Range(0, Depth).Select(_ => new float[RestorationPatch.Length])];
    private readonly float[] _signed = new float[RestorationPatch.Length];
    private readonly float[] _back = new float[RestorationPatch.Length], _mirrored = new float[ConvolutionKernel.WeightCount];

    public RestorationLearner(Random random)
    {
        for (int layer = 0; layer < Depth; layer++)
            _weights[layer].Randomise(random, (layer == 0 ? 1 : layer + 1 < Depth ? 0.5 : 0.05) / Math.Sqrt(9 * Channels));
    }

    public float[] Inputs => _rectified[0];

    public float[] Outputs { get; } = new float[RestorationPatch.Length];

    public IEnumerable<Parameter> Parameters => _weights.Concat(_biases);

    public IEnumerable<float[]> State => Parameters.SelectMany(parameter => parameter.State);

    /// <summary>Learns from random patches, which together are half as large again as the crops.</summary>
    public void Learn(IReadOnlyList<SampleCollector> crops, float rate, Random random)
    {
        var patch = new RestorationPatch();
        long area = crops.Sum(crop => (long)crop.Source.Width * crop.Source.Height);
        float[] errors = [.. crops.Select(RestorationPatch.MeanError)];
        for (long step = 0; step <= 3 * area / (2 * PatchesPerStep * RestorationPatch.Area); step++)
        {
            for (int i = 0; i < PatchesPerStep; i++)
            {
                int crop = random.Next(crops.Count);
                patch.Cut(crops[crop], random, Inputs);
                Forward(patch);
                patch.ToGradient(Outputs, errors[crop]);
                Backward(patch);
            }

            foreach (Parameter parameter in Parameters)
                parameter.Descend(rate);
        }
    }

    public void Write(DictionaryWriter writer)
    {
        writer.Write<int>([Depth]);
        short[] stored = new short[ConvolutionKernel.WeightCount];
        for (int layer = 0; layer < Depth; layer++)
        {
            writer.Write<int>([.. _biases[layer].Values.Select(bias => (int)MathF.Round(bias * Convolution.BiasOne))]);
            for (int at = 0; at < stored.Length; at++)
                stored[at] = Fixed.Saturate((long)MathF.Round(_weights[layer].Values[at] * Convolution.WeightOne));
            writer.Write<short>(stored);
        }
    }

    public void Read(Convolution[] layers)
    {
        if (layers.Length != Depth)
            throw new OmkException($"training needs a dictionary with {Depth} restoration layers, not {layers.Length}");
        for (int layer = 0; layer < Depth; layer++)
        {
            for (int at = 0; at < ConvolutionKernel.WeightCount; at++)
                _weights[layer].Values[at] = (float)layers[layer].Weights.Span[at] / Convolution.WeightOne;
            for (int at = 0; at < _biases[layer].Values.Length; at++)
                _biases[layer].Values[at] = (float)layers[layer].Biases.Span[at] / Convolution.BiasOne;
        }
    }

    public void Forward(RestorationPatch patch)
    {
        Array.Clear(_signed);
        Array.Clear(Outputs);
        Span<float> bias = stackalloc float[Channels];
        for (int layer = 0; layer < Depth; layer++)
        {
            float[] sums = layer + 1 < Depth ? _signed : Outputs;
            FloatMatrix.Multiply(patch.Conditions, _biases[layer].Values, bias, 1, Convolution.ConditionCount, Channels);
            FloatVector.AddToEach(Inside(sums), bias);
            Convolve(_rectified[layer], _weights[layer].Values, sums);
            if (layer + 1 == Depth)
                break;
            patch.ClearOutside(sums);
            sums.CopyTo(_rectified[layer + 1], 0);
            FloatVector.Gate(_rectified[layer + 1], sums);
        }
    }

    /// <summary>Starts from the gradient in the outputs' place, and keeps that of the signed values in theirs.</summary>
    public void Backward(RestorationPatch patch)
    {
        Array.Clear(_signed);
        Span<float> total = stackalloc float[Channels];
        for (int layer = Depth - 1; layer >= 0; layer--)
        {
            float[] gradient = layer + 1 < Depth ? _signed : Outputs;
            FloatVector.SumEach(Inside(gradient), total);
            FloatMatrix.AddTransposedProduct(
                patch.Conditions, total, _biases[layer].Gradient, Convolution.ConditionCount, 1, Channels);
            for (int first = 0; first < Count; first += 4 * Pitch)
            {
                for (int row = 0; row < 3; row++)
                {
                    FloatMatrix.AddProduct(
                        Taps(_rectified[layer], row)[(first * Channels)..], 1, Channels, Inside(gradient)[(first * Channels)..],
                        _weights[layer].Gradient.AsSpan(row * RowWeights), 3 * Channels, 4 * Pitch, Channels);
                }
            }

            if (layer == 0)
                break;
            for (int tap = 0; tap < 9; tap++)
            {
                FloatMatrix.Transpose(_weights[layer].Values.AsSpan((8 - tap) * Channels * Channels),
                    _mirrored.AsSpan(tap * Channels * Channels), Channels, Channels);
            }

            Array.Clear(_back);
            Convolve(gradient, _mirrored, _back);
            FloatVector.Gate(_back, _rectified[layer]);
            FloatVector.AddScaled(_signed, _back, 1);
        }
    }

    /// <summary>In a patch's layout, one row of taps over all positions is a single matrix product.</summary>
    private static void Convolve(float[] inputs, ReadOnlySpan<float> weights, float[] sums)
    {
        for (int row = 0; row < 3; row++)
        {
            FloatMatrix.AddProduct(
                Taps(inputs, row), Channels, 1, weights[(row * RowWeights)..], Inside(sums), Count, 3 * Channels, Channels);
        }
    }

    private static Span<float> Taps(float[] values, int row) => values.AsSpan((First + (row - 1) * Pitch - 1) * Channels);

    private static Span<float> Inside(float[] values) => values.AsSpan(First * Channels, Count * Channels);
}
