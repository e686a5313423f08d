using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>A flat of a dictionary.</summary>
internal sealed class StoredFlat(DictionaryReader reader, DictionaryShape shape, Stored<AxisModel> tail) : CodingFlat
{
    /// <summary>Beyond this many axes, turning the DCT gains too little for its bytes and its time.</summary>
    public const int Head = 96;

    // Rounding leaves the basis about 2% off orthonormal. From this energy up, the error is worth a second pass.
    private const float EnergyToRefine = 150;

    private sbyte[]? _transposedBasis;

    public Layer CentreMap { get; } = new(reader, shape.Predictors, Head);

    public Stored<sbyte> Basis { get; } = reader.Take<sbyte>(Head * Head);

    public Stored<AxisModel> HeadModels { get; } = reader.Take<AxisModel>(Head + 1);

    public override int Span => Head;

    public override LevelModel Model => new(HeadModels.Span, tail.Span);

    public override void Centre(ReadOnlySpan<short> predictors, Span<int> centre) => CentreMap.Apply(predictors, centre);

    public override void Synthesise(ReadOnlySpan<short> coordinates, Span<int> residual) =>
        ByteMatrix.Multiply(coordinates, Basis.Span, residual[..Head]);

    [SkipLocalsInit]
    public override void Project(ReadOnlySpan<float> residual, Span<float> coordinates)
    {
        residual = residual[..Head];
        coordinates = coordinates[..Head];
        sbyte[] transposed = _transposedBasis ??= Transpose(Basis.Span);
        if (Multiply(residual, transposed, coordinates) < EnergyToRefine)
            return;
        Span<float> excess = stackalloc float[Head];
        Multiply(coordinates, Basis.Span, excess);
        FloatVector.AddScaled(excess, residual, -1);
        Multiply(excess, transposed, excess);
        FloatVector.AddScaled(coordinates, excess, -1);
    }

    /// <returns>The energy of <paramref name="vector"/>.</returns>
    [SkipLocalsInit]
    private static float Multiply(ReadOnlySpan<float> vector, ReadOnlySpan<sbyte> matrix, Span<float> result)
    {
        Span<short> rounded = stackalloc short[Head];
        Span<int> sums = stackalloc int[Head];
        float energy = FloatVector.Dot(vector, vector), scale = 32000 / (MathF.Sqrt(energy) + 1);
        FloatVector.Round(vector, scale, rounded);
        ByteMatrix.Multiply(rounded, matrix, sums);
        FloatVector.Convert(sums, 1 / (scale * (1 << BasisBits)), result);
        return energy;
    }

    private static sbyte[] Transpose(ReadOnlySpan<sbyte> basis)
    {
        sbyte[] transposed = new sbyte[basis.Length];
        for (int vector = 0; vector < Head; vector++)
        {
            for (int axis = 0; axis < Head; axis++)
                transposed[ByteMatrix.Index(axis, vector, Head)] = basis[ByteMatrix.Index(vector, axis, Head)];
        }

        return transposed;
    }
}
