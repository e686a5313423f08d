using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Search;

/// <summary>A square of the source as a point, in the pose and colour turn of its forecast. The inverse of <see cref="Painter"/>.</summary>
internal sealed class SourcePoint
{
    private readonly Axes _axes;
    private readonly float[] _waves, _samples, _columns, _spectrum, _point, _weights, _weightsPerStep;
    private readonly float[][] _transposedWaves = new float[Planes.Count][];
    private readonly float[] _lostWeights = new float[Planes.Count];
    private readonly int[] _centre;

    public SourcePoint(Codebook codebook, int scale)
    {
        _axes = Axes.At(scale);
        int side = _axes.Side, area = side * side;
        (_waves, _samples, _columns, _spectrum) = (new float[area], new float[area], new float[area], new float[Planes.Count * area]);
        (_point, _weights, _weightsPerStep) = (new float[_axes.Count], new float[_axes.Count], new float[_axes.Count]);
        (Weighted, _centre) = (new float[_axes.Count], new int[_axes.Count]);
        for (int i = 0; i < area; i++)
            _waves[i] = (float)(Math.Sqrt((i < side ? 1 : 2) / 8.0) * Math.Cos(Math.PI * (i % side + 0.5) * (i / side) / side) / (1 << scale));
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            _transposedWaves[plane] = new float[side * Width(plane)];
            FloatMatrix.Transpose(_waves, _transposedWaves[plane], Width(plane), side);
        }

        for (int axis = 0; axis < _axes.Count; axis++)
        {
            _weights[axis] = (float)(1 << Emphasis.Bits) / codebook.Factors(scale)[axis];
            _lostWeights[_axes.Frequencies(transposed: false)[axis].Plane] = _weights[axis] * _weights[axis];
        }
    }

    /// <summary>What takes the point's units to steps, before the emphasis.</summary>
    public float StepsPerUnit { get; private set; }

    /// <summary>The inverse of the emphasis's factor on each axis.</summary>
    public ReadOnlySpan<float> Weights => _weights;

    /// <summary>The point in each axis's own steps.</summary>
    public float[] Weighted { get; }

    /// <summary>The distortion from the frequencies that the square's size does not keep, in steps squared.</summary>
    public float Lost { get; private set; }

    public void Read(Planes source, Forecast forecast)
    {
        int side = _axes.Side, area = side * side, cells = forecast.Square.Cells;
        StepsPerUnit = (float)(cells << StepMap.FractionBits) / Fixed.Exp2(forecast.LogStep);
        Span<double> lost = stackalloc double[Planes.Count];
        for (int plane = 0; plane < Planes.Count; plane++)
            lost[plane] = Transform(source, plane, forecast) / (cells * cells);
        ReadOnlySpan<Frequency> frequencies = _axes.Frequencies(forecast.Border.Transposed);
        ReadOnlySpan<int> widths = [Width(0), Width(1), Width(2)];
        for (int axis = 0; axis < frequencies.Length; axis++)
        {
            (byte plane, byte u, byte v, _) = frequencies[axis];
            _point[axis] = _spectrum[plane * area + v * widths[plane] + u];
        }

        Lost = 0;
        if (_axes.Count < Planes.Count * area)
        {
            for (int axis = 0; axis < frequencies.Length; axis++)
                lost[frequencies[axis].Plane] -= (double)_point[axis] * _point[axis];
            for (int plane = 0; plane < Planes.Count; plane++)
                Lost += (float)Math.Max(lost[plane], 0) * _lostWeights[plane] * StepsPerUnit * StepsPerUnit;
        }

        forecast.Turn.Apply(_point, _axes.Triples);
        _weights.CopyTo(_weightsPerStep, 0);
        FloatVector.Scale(_weightsPerStep, StepsPerUnit);
        FloatVector.Multiply(_point, _weightsPerStep, 1, Weighted);
    }

    /// <summary>The point less a flat's centre, in steps, along the axes that the flat spans.</summary>
    public void Residual(CodingFlat flat, Forecast forecast, Span<float> residual)
    {
        residual = residual[..flat.Span];
        flat.Centre(forecast.Predictors, _centre);
        FloatVector.Convert(_centre, -1, residual);
        FloatVector.AddScaled(residual, _point, 1);
        FloatVector.Multiply(residual, _weightsPerStep, 1, residual);
    }

    private int Width(int plane) => Fixed.RoundUp(_axes.Extent(plane), 8);

    /// <returns>The energy of the plane's samples about the border's mean.</returns>
    private double Transform(Planes source, int plane, Forecast forecast)
    {
        int side = _axes.Side, extent = _axes.Extent(plane), sign = forecast.Border.Sign;
        double energy = 0;
        for (int y = 0; y < side; y++)
        {
            Span<float> row = _samples.AsSpan(y * side, side);
            FloatVector.Convert(source.Row(plane, forecast.Square.Y + y)[forecast.Square.X..], sign, -sign * forecast.Border.Means[plane], row);
            energy += FloatVector.Dot(row, row);
        }

        FloatMatrix.Multiply(_waves, _samples, _columns, extent, side, side);
        FloatMatrix.Multiply(_columns, _transposedWaves[plane], _spectrum.AsSpan(plane * side * side), extent, side, Width(plane));
        return energy;
    }
}
