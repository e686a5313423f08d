using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>One coefficient's matrices of a <see cref="CoefficientNetwork"/> as floats, with a row for each input.</summary>
internal sealed class CoefficientLearner
{
    // Just inside what the stored integers hold.
    private const float MostWeight = 1.99f, MostNewsWeight = 0.99f;

    private readonly NetworkShape _shape;

    // Fast waves are much smaller than the border and the slow waves that predict them, and so are their flats' weights.
    private readonly float _flatScale;

    public CoefficientLearner(NetworkShape shape, int k, Random random)
    {
        (_shape, _flatScale) = (shape, 1 / (1 + k / 6f));
        Reader = new Parameter(shape.Reading * NetworkShape.Errors);
        Flats = new Parameter(shape.FlatInputs(k) * NetworkShape.Flats);
        Writer = new Parameter(CoefficientClues.News * shape.State);
        Reader.Randomise(random, 0.01);
        Flats.Randomise(random, 0.02 * _flatScale);
        Writer.Randomise(random, 0.03);

        // The first clue is 1, so the first row is the bias.
        Reader.Values.AsSpan(ShortMatrix.Outputs, NetworkShape.Flats).Fill(0.2f);
    }

    /// <summary>From a reading to the outlooks and the blend.</summary>
    public Parameter Reader { get; }

    public Parameter Flats { get; }

    public Parameter Writer { get; }

    public IEnumerable<float[]> State => Reader.State.Concat(Flats.State).Concat(Writer.State);

    public void Descend(float rate)
    {
        Reader.Descend(rate);
        Flats.Descend(rate * _flatScale);
        Writer.Descend(rate);
        FloatVector.Limit(Reader.Values, MostWeight);
        FloatVector.Limit(Flats.Values, MostWeight);
        FloatVector.Limit(Writer.Values, MostNewsWeight);
    }

    public short[] RoundedOutlooks() => InPairs(Reader.Values, _shape.Reading, 0);

    public short[] RoundedBlend() => InPairs(Reader.Values, _shape.Reading, ShortMatrix.Outputs);

    public short[] RoundedFlats() => InPairs(Flats.Values, Flats.Values.Length / NetworkShape.Flats, 0);

    public short[] RoundedWriter() => [.. Writer.Values.Select(weight => (short)MathF.Round(weight * (1 << 15)))];

    private static short[] InPairs(float[] matrix, int inputs, int firstOutput)
    {
        short[] pairs = new short[inputs * ShortMatrix.Outputs];
        for (int input = 0; input < inputs; input++)
        {
            for (int output = 0; output < ShortMatrix.Outputs; output++)
            {
                float weight = matrix[input * (matrix.Length / inputs) + firstOutput + output];
                pairs[ShortMatrix.Index(input, output)] = (short)MathF.Round(weight * (1 << NetworkShape.WeightBits));
            }
        }

        return pairs;
    }
}
