using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>A flat's orthonormal basis. It starts as the DCT's own axes.</summary>
internal sealed class BasisLearner
{
    private const int Head = StoredFlat.Head;

    // A polishing step turns no pair of axes by more than this many radians.
    private const float MaxTurn = 0.05f;

    private readonly float[] _eigenvalues = new float[Head];

    // For each pair of axes, the running mean of how much it costs to turn one toward the other.
    private readonly float[] _stiffness = new float[Head * Head];

    /// <summary>One to a row.</summary>
    public float[] Vectors { get; } = Identity();

    public IEnumerable<float[]> State => [Vectors, _eigenvalues, _stiffness];

    public float[] Transposed() => Transpose(Vectors);

    /// <summary>
    /// Turns the first <paramref name="count"/> vectors to the principal axes of the blocks and of what it has seen before.
    /// </summary>
    /// <returns>The rotation, with a row for each new axis.</returns>
    public float[] FitPca(BlockBatch batch, float share, int count)
    {
        // Bits grow with the logarithm of a block's energy, so the few blocks of very high energy must not set the axes.
        float[] weighted = new float[batch.Coordinates.Length], products = new float[Head * Head];
        for (int row = 0; row < batch.Count; row++)
        {
            ReadOnlySpan<float> point = batch.Coordinates.AsSpan(row * Head, Head);
            FloatVector.AddScaled(
                weighted.AsSpan(row * Head, Head), point, MathF.Pow(1 + FloatVector.Dot(point, point) / 2, -0.8f) / batch.Count);
        }

        FloatMatrix.AddTransposedProduct(batch.Coordinates, weighted, products, Head, batch.Count, Head);
        double[,] covariance = new double[count, count];
        bool remembers = count == Head && _eigenvalues[0] != 0;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
                covariance[i, j] = covariance[j, i] = share * products[i * Head + j];
            covariance[i, i] += (1 - share) * (remembers ? _eigenvalues[i] : products[i * Head + i]);
        }

        (double[] eigenvalues, double[][] axes) = Pca.Axes(covariance);
        float[] rotation = Identity();
        for (int i = 0; i < count; i++)
        {
            _eigenvalues[i] = (float)eigenvalues[i];
            for (int j = 0; j < count; j++)
                rotation[i * Head + j] = (float)axes[i][j];
        }

        FloatMatrix.Multiply(rotation, [.. Vectors], Vectors, Head, Head, Head);
        FloatMatrix.Multiply([.. batch.Coordinates], Transpose(rotation), batch.Coordinates, batch.Count, Head, Head);
        return rotation;
    }

    /// <summary>Takes a Newton step in the angle between each pair of axes, toward fewer and more predictable levels.</summary>
    public void Polish(BlockBatch batch, float share)
    {
        float[] pulls = batch.Pulls(), terms = new float[pulls.Length];
        float[] torque = new float[Head * Head], turn = new float[Head * Head];
        FloatVector.Multiply(batch.Coordinates, pulls, 1f / batch.Count, terms);
        FloatMatrix.AddTransposedProduct(terms, batch.Coordinates, torque, Head, batch.Count, Head);
        float fresh = _stiffness[0] == 0 ? 1 : Math.Max(share, 0.3f);
        FloatVector.Multiply(batch.Coordinates, batch.Coordinates, fresh / batch.Count, terms);
        FloatVector.Scale(_stiffness, 1 - fresh);
        FloatMatrix.AddTransposedProduct(pulls, terms, _stiffness, Head, batch.Count, Head);
        for (int i = 0; i < Head; i++)
        {
            for (int j = 0; j < Head; j++)
            {
                // Turning gives each axis some of the other's energy, and takes away as much of its own.
                float gained = _stiffness[i * Head + j] + _stiffness[j * Head + i];
                float lost = _stiffness[i * Head + i] + _stiffness[j * Head + j];
                float stiffness = Math.Max(gained - lost, 0.4f * gained) + 0.004f;
                turn[i * Head + j] =
                    Math.Clamp(share * (torque[j * Head + i] - torque[i * Head + j]) / stiffness, -MaxTurn, MaxTurn);
            }
        }

        FloatMatrix.Multiply(turn, Vectors, torque, Head, Head, Head);
        FloatVector.AddScaled(Vectors, torque, 1);
        Orthonormalise();
    }

    public void Write(DictionaryWriter writer) =>
        writer.WriteMatrix(Vectors, [.. Enumerable.Repeat((float)(1 << CodingFlat.BasisBits), Head)]);

    public void Read(ReadOnlySpan<sbyte> stored)
    {
        for (int at = 0; at < Vectors.Length; at++)
            Vectors[at] = (float)stored[ByteMatrix.Index(at / Head, at % Head, Head)] / (1 << CodingFlat.BasisBits);
        Orthonormalise();
    }

    private static float[] Identity() => [.. Enumerable.Range(0, Head * Head).Select(at => at % (Head + 1) == 0 ? 1f : 0)];

    private static float[] Transpose(float[] matrix)
    {
        float[] transposed = new float[matrix.Length];
        FloatMatrix.Transpose(matrix, transposed, Head, Head);
        return transposed;
    }

    /// <summary>Newton's iteration for the nearest orthonormal matrix: U ← 3/2 U − 1/2 U Uᵀ U.</summary>
    private void Orthonormalise()
    {
        float[] gram = new float[Head * Head], cubed = new float[Head * Head];
        for (int iteration = 0; iteration < 4; iteration++)
        {
            FloatMatrix.Multiply(Vectors, Transposed(), gram, Head, Head, Head);
            FloatMatrix.Multiply(gram, Vectors, cubed, Head, Head, Head);
            FloatVector.Scale(Vectors, 1.5f);
            FloatVector.AddScaled(Vectors, cubed, -0.5f);
        }
    }
}
