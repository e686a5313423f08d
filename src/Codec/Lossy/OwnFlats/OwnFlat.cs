using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>A flat that a file stores, as the block coder uses it.</summary>
internal sealed class OwnFlat : CodingFlat
{
    // No square of samples has a larger coordinate.
    private const int MaxCentre = 8 * YCoCg.MaxSample;

    private readonly FlatFamily _family;
    private readonly int[] _centre;
    private readonly int _centreStep;
    private float[]? _weightedCentre;

    /// <param name="family">The dictionary's flats of the same size.</param>
    /// <param name="logStep">The file's step.</param>
    /// <param name="factors">The step's factor on each axis.</param>
    public OwnFlat(FlatRecord record, FlatFamily family, int logStep, ReadOnlySpan<int> factors)
    {
        (Record, _family) = (record, family);
        int end = record.Basis.Aggregate(record.Centre.Length, (longest, reflection) => Math.Max(longest, reflection.End));
        Span = Fixed.RoundUp(Math.Max(end, family.Span), 32);
        long step = _centreStep = CentreStep(logStep, record.Fineness);
        int fractionBits = StepMap.FractionBits + record.Scale + Emphasis.Bits;
        _centre = new int[record.Centre.Length];
        for (int axis = 0; axis < _centre.Length; axis++)
        {
            long value = Fixed.RoundShift(record.Centre[axis] * step * factors[axis], fractionBits);
            _centre[axis] = (int)Math.Clamp(value, -MaxCentre, MaxCentre);
        }
    }

    public FlatRecord Record { get; }

    public override bool IsFixed => Record.IsFixed;

    public override int Span { get; }

    /// <summary>Its reflections leave no direction out.</summary>
    public override int Dimension => Span;

    public override LevelModel Model => new(Record.Shifts.HeadModels(_family), _family.TailModels.Span);

    /// <summary>For the encoder: the stored centre along every axis, in steps times the step.</summary>
    public float[] WeightedCentre => _weightedCentre ??= Weigh();

    public static int CentreStep(int logStep, int fineness) => Fixed.Exp2(logStep - fineness * StepMap.Notch);

    public override void Centre(ReadOnlySpan<short> predictors, Span<int> centre)
    {
        centre[..Span].Clear();
        if (!IsFixed)
            _family.Flats[FlatFamily.Plain].Centre(predictors, centre);
        for (int axis = 0; axis < _centre.Length; axis++)
            centre[axis] += _centre[axis];
    }

    public override void Synthesise(ReadOnlySpan<short> coordinates, Span<int> residual)
    {
        residual[coordinates.Length..Span].Clear();
        for (int axis = 0; axis < coordinates.Length; axis++)
            residual[axis] = coordinates[axis] << BasisBits;

        // The reflections of later axes would see only zeros.
        for (int axis = Math.Min(Record.Dimension, coordinates.Length) - 1; axis >= 0; axis--)
            Record.Basis[axis].Apply(residual);
    }

    /// <summary>The encoder's inverse of <see cref="Synthesise"/>, in place.</summary>
    public void Turn(Span<float> coordinates)
    {
        foreach (Reflection reflection in Record.Basis)
            reflection.Apply(coordinates);
    }

    private float[] Weigh()
    {
        float[] centre = new float[Axes.CountAt(Record.Scale)];
        for (int axis = 0; axis < Record.Centre.Length; axis++)
            centre[axis] = (float)Record.Centre[axis] * _centreStep;
        return centre;
    }
}
