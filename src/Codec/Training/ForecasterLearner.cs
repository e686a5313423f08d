using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Training;

/// <summary>Trains one size's perceptron on all that it forecasts, together with the models of the levels.</summary>
internal sealed class ForecasterLearner
{
    // A coordinate's cost falls by 2 × pull × coordinate / λ bits as it shrinks.
    private const float PullNats = 2 / SearchSettings.UsualLambda * Nats.PerBit;

    // Hints and angles get a fraction of their true gradient, which is noisy enough to drown the others.
    private const float PullShare = 0.5f;

    private const int SignatureLength = FlatFamily.SignatureLength;

    private readonly PerceptronLearner _perceptron;
    private readonly Parameter _signatures;
    private readonly FlatLearner[] _flats;
    private readonly AxisLearner _tail;
    private readonly LevelLoss _levels = new();
    private readonly DictionaryShape _shape;
    private readonly int _scale;

    public ForecasterLearner(DictionaryShape shape, int scale, FlatLearner[] flats, AxisLearner tail, Random random)
    {
        (_shape, _scale, _flats, _tail) = (shape, scale, flats, tail);
        _perceptron =
            new PerceptronLearner(Description.Length, Forecast.FirstLabel + flats.Length, random, shape.Families[scale].Hidden);
        _signatures = new Parameter(2 * shape.Families.Sum(family => family.Flats.Length) * SignatureLength);
        _signatures.Randomise(random, 0.05);
    }

    public IEnumerable<float[]> State => [.. _perceptron.State, .. _signatures.State];

    /// <summary>The gradient of a split flag's cost in nats, from the logarithm to base 2 of its odds.</summary>
    public static float SplitGradient(float odds, bool isSplit) =>
        Nats.PerBit * (1 / (1 + float.Exp2(-odds)) - (isSplit ? 1 : 0));

    /// <summary>The gradient of the hints and angles, from where they would now put the block's coordinates.</summary>
    public static void LearnHints(BlockSample block, float[] hintSlopes, ReadOnlySpan<float> outputs, Span<float> gradient)
    {
        Span<float> coordinates = stackalloc float[block.Point.Length], pulls = stackalloc float[block.Point.Length];
        block.Coordinates.CopyTo(coordinates);
        int count = Forecast.HintCount + block.TurnSlopes.Length;
        for (int i = 0; i < count; i++)
        {
            float change = i < Forecast.HintCount
                ? (block.HintsAndAngles[i] - outputs[i]) * block.Amplitude
                : Math.Clamp(outputs[i], -1, 1) - Math.Clamp(block.HintsAndAngles[i], -1, 1);
            FloatVector.AddScaled(coordinates, Slope(i), change);
        }

        BlockSample.Pull(coordinates, block.Expected, pulls);
        FloatVector.Multiply(coordinates, pulls, 1, coordinates);
        for (int i = 0; i < count; i++)
        {
            float slope = PullShare * PullNats * FloatVector.Dot(coordinates, Slope(i));
            gradient[i] = i < Forecast.HintCount
                ? Math.Clamp(-slope * block.Amplitude, -8, 8)
                : Math.Clamp(slope, -16, 16) + 16 * (outputs[i] - Math.Clamp(outputs[i], -1, 1));
        }

        ReadOnlySpan<float> Slope(int i) =>
            i < Forecast.HintCount
                ? hintSlopes.AsSpan(i * block.Point.Length, block.Point.Length)
                : block.TurnSlopes[i - Forecast.HintCount];
    }

    public void Learn(ReadOnlySpan<Sample> batch, Stage stage)
    {
        for (int row = 0; row < batch.Length; row++)
        {
            _perceptron.SetInputs(row, batch[row].Description);
            for (int side = 0; side < 2; side++)
            {
                if (batch[row].Signatures[side] is >= 0 and int index)
                {
                    _signatures.Values.AsSpan(index * SignatureLength, SignatureLength).CopyTo(
                        _perceptron.Inputs(row)[SignatureInput(side)..]);
                }
            }
        }

        _perceptron.Forward(batch.Length);
        for (int row = 0; row < batch.Length; row++)
        {
            ReadOnlySpan<float> outputs = _perceptron.Outputs(row);
            Span<float> gradient = _perceptron.OutputGradient(row);
            if (_scale > 0)
                gradient[Forecast.Split] = SplitGradient(outputs[Forecast.Split], batch[row] is not BlockSample);
            if (batch[row] is BlockSample block)
                LearnBlock(block, outputs, gradient, stage.LevelRate);
        }

        _perceptron.Descend(batch.Length, stage.PerceptronRate);
        LearnSignatures(batch, stage.PerceptronRate);
    }

    public void ShareLabel(int from, int to) => _perceptron.ShareOutput(Forecast.FirstLabel + from, Forecast.FirstLabel + to);

    public void Write(DictionaryWriter writer)
    {
        _perceptron.Write(writer, spareBits: 1);
        writer.Write<sbyte>([.. _signatures.Values.Select(value => DictionaryWriter.ToByte(value * FlatFamily.SignatureOne))]);
    }

    /// <inheritdoc cref="FamilyLearner.Read"/>
    public void Read(DictionaryContent parent, int[][] kept)
    {
        FlatFamily family = parent.Families[_scale];
        _perceptron.Read(family.Forecaster, [
            .. Enumerable.Range(0, Forecast.FirstLabel), .. kept[_scale].Select(label => Forecast.FirstLabel + label),
            .. Enumerable.Repeat(-1, _flats.Length - kept[_scale].Length)]);
        for (int scale = 0, first = 0; scale < kept.Length; first += _shape.Families[scale++].Flats.Length)
        {
            const int Both = 2 * SignatureLength;
            for (int i = 0; i < kept[scale].Length * Both; i++)
            {
                int from = (parent.Families[scale].FirstFlat + kept[scale][i / Both]) * Both + i % Both;
                _signatures.Values[first * Both + i] = (float)family.Signatures.Span[from] / FlatFamily.SignatureOne;
            }
        }
    }

    private static int SignatureInput(int side) => Border.Length + side * Description.SideLength;

    private void LearnBlock(BlockSample block, ReadOnlySpan<float> outputs, Span<float> gradient, float levelRate)
    {
        FlatLearner flat = _flats[block.Label];
        if (block.Chosen)
        {
            PerceptronLearner.SoftmaxGradient(
                outputs.Slice(Forecast.FirstLabel, _flats.Length), block.Label, gradient[Forecast.FirstLabel..]);
        }

        _levels.Learn(block, flat.Levels, _tail, outputs[Forecast.FirstState..], gradient[Forecast.FirstState..]);
        LearnHints(block, flat.HintSlopes, outputs[Forecast.FirstHint..], gradient[Forecast.FirstHint..]);
        flat.Levels.Count(levelRate);
        if (block.HalfSteps.Length > block.Dimension)
            _tail.Count(levelRate);
    }

    private void LearnSignatures(ReadOnlySpan<Sample> batch, float rate)
    {
        for (int row = 0; row < batch.Length; row++)
        {
            for (int side = 0; side < 2; side++)
            {
                int index = batch[row].Signatures[side];
                for (int i = 0; index >= 0 && i < SignatureLength; i++)
                    _signatures.Gradient[index * SignatureLength + i] += _perceptron.InputGradient(row, SignatureInput(side) + i);
            }
        }

        // Each signature is seen seldom, so it needs longer steps than the weights.
        _signatures.Descend(4 * rate, floor: 0.01f, decay: 0.01f);
    }
}
