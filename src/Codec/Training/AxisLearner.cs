using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>
/// A run of <see cref="AxisModel"/>s in floating point. Gradients are taken at the rounded values that will ship.
/// </summary>
/// <param name="count">The number of axes.</param>
/// <param name="batch">How many blocks make one step.</param>
internal sealed class AxisLearner(int count, int batch)
{
    // The parts of a row, as in AxisModel.
    public const int SizeWeights = 0, MoreWeights = Part, Decays = 2 * Part, Gains = 3 * Part, RowLength = 4 * Part;

    private const int Part = LevelState.Length;

    // Takes the logarithm of a weight's unit to a context. The last term is the mean error of Fixed.Log2.
    private const int OffsetBase = (LevelTables.UnitContext << LevelState.ContextShift)
        - (LevelState.FractionBits - LevelState.ReadingShift) * Fixed.Octave + 15;

    private readonly Parameter _rows = new(count * RowLength);
    private readonly float[] _rounded = new float[count * RowLength], _pending = new float[1];

    public AxisModel[] Models { get; } = new AxisModel[count];

    public IEnumerable<float[]> State => [.. _rows.State, _pending];

    /// <summary>Call <see cref="Round"/> after changing these.</summary>
    public float[] Values => _rows.Values;

    public ReadOnlySpan<float> Row(int index) => _rounded.AsSpan(index * RowLength, RowLength);

    public Span<float> Gradient(int index) => _rows.Gradient.AsSpan(index * RowLength, RowLength);

    /// <summary>
    /// Starts one axis off with a state for each band, four that only the perceptron sets, and four that follow every level.
    /// </summary>
    public void Start(int index, int axis, int band)
    {
        Span<float> row = Values.AsSpan(index * RowLength, RowLength);
        for (int r = 0; r < Part; r++)
        {
            (float weight, float pace) = r switch
            {
                < Bands.Count => r == band ? (0.3f, 0.15f) : (0.01f, 0.006f),
                < Bands.Count + 4 => (0.3f * MathF.Pow(2 + axis, -0.3f * (r - Bands.Count + 1)), 0.002f),
                _ => (0.1f, 0.3f * MathF.Pow(3, Bands.Count + 4 - r)),
            };
            (row[SizeWeights + r], row[MoreWeights + r], row[Decays + r], row[Gains + r]) = (weight, 2, pace, pace);
        }
    }

    /// <summary>Counts one more block's gradient, and steps when there are enough.</summary>
    public void Count(float rate)
    {
        if (++_pending[0] < batch)
            return;
        _pending[0] = 0;
        _rows.DescendInProportion(rate, floor: 0.02f);
        Round();
    }

    public void Round()
    {
        for (int index = 0; index < count; index++)
        {
            Span<float> row = Values.AsSpan(index * RowLength, RowLength);
            Span<float> rounded = _rounded.AsSpan(index * RowLength, RowLength);
            ref AxisModel model = ref Models[index];
            model.SizeOffset = RoundWeights(row.Slice(SizeWeights, Part), rounded[SizeWeights..], model.SizeWeights);
            model.MoreOffset = RoundWeights(row.Slice(MoreWeights, Part), rounded[MoreWeights..], model.MoreWeights);
            RoundPart(row.Slice(Decays, Part), AxisModel.RateUnit, rounded[Decays..], model.Decays);
            RoundPart(row.Slice(Gains, Part), AxisModel.RateUnit, rounded[Gains..], model.Gains);
        }
    }

    public void Read(ReadOnlySpan<AxisModel> models)
    {
        for (int index = 0; index < count; index++)
        {
            Span<float> row = Values.AsSpan(index * RowLength, RowLength);
            AxisModel model = models[index];
            for (int r = 0; r < Part; r++)
            {
                row[SizeWeights + r] = model.SizeWeights[r] * MathF.Pow(2, (float)(model.SizeOffset - OffsetBase) / Fixed.Octave);
                row[MoreWeights + r] = model.MoreWeights[r] * MathF.Pow(2, (float)(model.MoreOffset - OffsetBase) / Fixed.Octave);
                (row[Decays + r], row[Gains + r]) = (model.Decays[r] * AxisModel.RateUnit, model.Gains[r] * AxisModel.RateUnit);
            }
        }

        Round();
    }

    private static short RoundWeights(Span<float> weights, Span<float> rounded, Span<byte> stored)
    {
        float largest = 1e-4f;
        foreach (float weight in weights)
            largest = float.MaxNative(largest, weight);
        float unit = Math.Min(largest, 256) / byte.MaxValue;
        RoundPart(weights, unit, rounded, stored);
        return (short)(MathF.Round(Fixed.Octave * MathF.Log2(unit)) + OffsetBase);
    }

    // A value never falls below a quarter of its unit, so that it can grow back.
    private static void RoundPart(Span<float> values, float unit, Span<float> rounded, Span<byte> stored)
    {
        float inverse = 1 / unit;
        for (int r = 0; r < values.Length; r++)
        {
            values[r] = float.ClampNative(values[r], unit / 4, unit * byte.MaxValue);
            stored[r] = (byte)float.ConvertToIntegerNative<int>(values[r] * inverse + 0.5f);
            rounded[r] = stored[r] * unit;
        }
    }
}
