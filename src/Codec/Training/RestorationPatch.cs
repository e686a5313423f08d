using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Training;

/// <summary>
/// A piece of a decoded crop for the restoration network to learn from. Values lie position by position and row by row,
/// with one position of zeros between rows and a row of them above and below.
/// </summary>
internal sealed class RestorationPatch
{
    public const int Side = 40, Pitch = Side + 1, First = Pitch + 1, Count = Side * Pitch;
    public const int Length = (Count + 2 * First) * Channels;

    /// <summary>In samples.</summary>
    public const int Area = 4 * Side * Side;

    private const int Channels = ConvolutionKernel.Channels;
    private const int OutputsPerStep = 1 << (RestorationKernel.OutputBits - ConvolutionKernel.ValueBits);

    private readonly NetworkInput _input = new();
    private readonly int[] _row = new int[ConvolutionKernel.RowLength];
    private readonly float[] _targets = new float[Length];
    private LossyHeader? _header;
    private int _width, _height, _planes;

    public float[] Conditions { get; private set; } = [];

    /// <summary>The outputs that would restore the patch exactly.</summary>
    public ReadOnlySpan<float> Targets => _targets;

    /// <summary>
    /// The crop's mean squared error in luma, in the outputs' units. Dividing by it makes a decibel count the same everywhere.
    /// </summary>
    public static float MeanError(SampleCollector crop)
    {
        double sum = 0, count = 0;
        for (int y = 0; y < crop.Source.Height; y += 5)
        {
            for (int x = 0; x < crop.Source.Width; x += 5, count++)
            {
                double step = Fixed.Exp2(crop.Decoded.Steps.LogStep(new Square(x, y, 0))) >> StepMap.FractionBits;
                double error = OutputsPerStep * (crop.Source.Row(0, y)[x] - crop.Decoded.Samples.Row(0, y)[x]) / step;
                sum += error * error;
            }
        }

        return (float)(sum / count) + 0.25f;
    }

    public void Cut(SampleCollector crop, Random random, float[] inputs)
    {
        int columns = crop.Source.Width / 2, rows = crop.Source.Height / 2;
        (_width, _height, _header, _planes) =
            (Math.Min(columns, Side), Math.Min(rows, Side), crop.Codebook.Header, crop.Codebook.IsGrey ? 1 : Planes.Count);
        int left = random.Next(columns - _width + 1) & ~3, top = random.Next(rows - _height + 1);
        Conditions = [.. Restorer.Conditions(_header).Select(condition => (float)condition / Convolution.ConditionOne)];
        Array.Clear(inputs);
        _input.Begin(TiledPlanes.Of(crop.Decoded), left, _width, top);
        for (int row = 0; row < _height; row++)
        {
            _input.Write(top + row, _row);
            ReadOnlySpan<int> steps = _input.Steps(top + row);
            for (int pair = 0; pair < ConvolutionKernel.Pairs; pair++)
            {
                ReadOnlySpan<short> values = MemoryMarshal.Cast<int, short>(
                    _row.AsSpan(ConvolutionKernel.Margin + pair * ConvolutionKernel.Pitch, _width));
                int at = (First + row * Pitch) * Channels + 2 * pair;
                for (int x = 0; x < values.Length; x++)
                    inputs[at + x / 2 * Channels + x % 2] = values[x] * (1f / (1 << ConvolutionKernel.ValueBits));
                if (pair >= 2 * _planes)
                    continue;
                ReadOnlySpan<short> source = crop.Source.Row(pair / 2, 2 * (top + row) + pair % 2)[(2 * left)..];
                ReadOnlySpan<short> decoded = crop.Decoded.Samples.Row(pair / 2, 2 * (top + row) + pair % 2)[(2 * left)..];
                for (int x = 0; x < values.Length; x++)
                    _targets[at + x / 2 * Channels + x % 2] = (float)(OutputsPerStep * (source[x] - decoded[x])) / steps[x / 2];
            }
        }
    }

    /// <summary>
    /// Replaces the outputs by the gradient of their error. Under a tilt, the detail within a position counts for less.
    /// </summary>
    public void ToGradient(float[] outputs, float meanError)
    {
        Emphasis emphasis = _header?.Emphasis ?? Emphasis.Even;
        float detail = 1 / (1 + 0.5f * emphasis.LumaTilt), weight = 1 / (meanError * Area * MathF.Sqrt(detail));
        ReadOnlySpan<float> planeWeights =
            [weight, weight * PlaneWeight(emphasis.OrangeStep), weight * PlaneWeight(emphasis.PurpleStep)];
        for (int at = First * Channels; at < (First + Count) * Channels; at += 4)
        {
            Span<float> four = outputs.AsSpan(at, 4);
            int plane = at % Channels / 4;
            if (plane >= _planes)
            {
                four.Clear();
                continue;
            }

            float mean = 0;
            for (int i = 0; i < 4; i++)
                mean += (four[i] -= _targets[at + i]) / 4;
            for (int i = 0; i < 4; i++)
                four[i] = planeWeights[plane] * float.Lerp(mean, four[i], detail);
        }

        ClearOutside(outputs);
    }

    public void ClearOutside(float[] values)
    {
        for (int row = 0; row < Side; row++)
            values.AsSpan((First + row * Pitch) * Channels, Pitch * Channels)[(row < _height ? _width * Channels : 0)..].Clear();
    }

    private static float PlaneWeight(int step) => MathF.Pow(2, (Emphasis.LumaStep - step) / 8f);
}
