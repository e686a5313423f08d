using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// A square of the source as a point, in the pose and colour turn of its forecast. The inverse of <see cref="Painter"/>.
/// </summary>
internal sealed class SourcePoint
{
    private readonly Axes _axes;
    private readonly Weighting _weighting;
    private readonly float[] _samples, _columns, _spectrum, _point, _weightsPerStep;
    private readonly float[] _quarters = new float[8];
    private readonly int[] _centre;

    public SourcePoint(Codebook codebook, int scale)
    {
        (_axes, _weighting) = (Axes.At(scale), Weighting.Of(codebook, scale));
        int area = _axes.Side * _axes.Side;
        (_samples, _columns, _spectrum) = (new float[area], new float[area], new float[Planes.Count * area]);
        (_point, _weightsPerStep, Weighted, _centre) =
            (new float[_axes.Count], new float[_axes.Count], new float[_axes.Count], new int[_axes.Count]);
    }

    /// <summary>What takes the point's units to steps, before the emphasis.</summary>
    public float StepsPerUnit { get; private set; }

    /// <summary>The inverse of the emphasis's factor on each axis.</summary>
    public ReadOnlySpan<float> Weights => _weighting.Kept;

    /// <summary>The point in each axis's own steps.</summary>
    public float[] Weighted { get; }

    /// <summary>The distortion from the frequencies that the square's size does not keep, in steps squared.</summary>
    public float Lost { get; private set; }

    /// <summary>
    /// The energy of the luma in each quarter, and then that of its slopes, in steps squared. Zero at the least scale.
    /// </summary>
    public ReadOnlySpan<float> Quarters => _quarters;

    public void Read(Planes source, Forecast forecast)
    {
        StepsPerUnit = (float)(forecast.Square.Cells << StepMap.FractionBits) / Fixed.Exp2(forecast.LogStep);
        for (int plane = Planes.Count - 1; plane >= 0; plane--)
            Transform(source, plane, forecast);
        MeasureQuarters(forecast.Border.Transposed);
        ReadOnlySpan<short> places = _axes.Places(forecast.Border.Transposed);
        for (int axis = 0; axis < places.Length; axis++)
            _point[axis] = _spectrum[places[axis]];
        if (_axes.Count < _spectrum.Length)
        {
            foreach (short place in places)
                _spectrum[place] = 0;
            FloatVector.Multiply(_spectrum, _weighting.All, StepsPerUnit, _spectrum);
            Lost = FloatVector.Dot(_spectrum, _spectrum);
        }

        forecast.Turn.Apply(_point, _axes.Triples);
        _weighting.Kept.CopyTo(_weightsPerStep, 0);
        FloatVector.Scale(_weightsPerStep, StepsPerUnit);
        FloatVector.Multiply(_point, _weightsPerStep, 1, Weighted);
    }

    /// <summary>The point less a flat's centre, in steps, along the axes that the flat spans.</summary>
    /// <returns>Its energy.</returns>
    public float Residual(CodingFlat flat, Forecast forecast, Span<float> residual)
    {
        flat.Centre(forecast.Predictors, _centre);
        return ProjectionKernel.Residual(_point, _centre, _weightsPerStep, residual[..flat.Span]);
    }

    private void MeasureQuarters(bool transposed)
    {
        int side = _axes.Side, half = side / 2;
        float unit = StepsPerUnit * StepsPerUnit * Square.MinSide * Square.MinSide / 4;
        for (int quarter = 0; quarter < 4 && side > Square.MinSide; quarter++)
        {
            (int across, int down) = transposed ? (quarter / 2, quarter % 2) : (quarter % 2, quarter / 2);
            (float variance, float roughness) =
                ProjectionKernel.Texture(_samples.AsSpan((down * side + across) * half), half, side);
            (_quarters[quarter], _quarters[4 + quarter]) = (unit * variance, unit * roughness);
        }
    }

    private void Transform(Planes source, int plane, Forecast forecast)
    {
        int side = _axes.Side, sign = forecast.Border.Sign, mean = forecast.Border.Means[plane];
        ReadOnlySpan<short> samples = source[plane][(forecast.Square.Y * source.Stride + forecast.Square.X)..];
        for (int y = 0; y < side; y++)
            FloatVector.Convert(samples[(y * source.Stride)..], sign, -sign * mean, _samples.AsSpan(y * side, side));
        FloatMatrix.Multiply(_weighting.Waves, _samples, _columns, side, side, side);
        FloatMatrix.Multiply(_columns, _weighting.TransposedWaves, _spectrum.AsSpan(plane * side * side), side, side, side);
    }
}
