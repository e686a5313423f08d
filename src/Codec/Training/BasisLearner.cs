using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>
/// An orthonormal basis of a flat's whole span, whose leading vectors are the flat's. It starts as the DCT's axes.
/// </summary>
internal sealed class BasisLearner(int span)
{
    // A polishing step turns no pair of axes by more than this many radians.
    private const float MaxTurn = 0.05f;

    // Well under this energy a coordinate is rounded to zero anyway, and a block with more than that would go to another flat.
    private const float Codable = 0.5f, MostEnergy = 8;

    private readonly float[] _variances = new float[span];

    // For each pair of axes, the running mean of how much it costs to turn one toward the other.
    private readonly float[] _stiffness = new float[span * span];

    /// <summary>One to a row.</summary>
    public float[] Vectors { get; } = Rows.Identity(span, span);

    /// <summary>
    /// The error that dropping each vector would add to a block: its mean energy, of what is large enough to code.
    /// </summary>
    public float[] Eigenvalues { get; } = new float[span];

    public IEnumerable<float[]> State => [Vectors, Eigenvalues, _variances, _stiffness];

    public float[] Transposed() => Rows.Transposed(Vectors, span);

    /// <summary>
    /// Turns the first <paramref name="count"/> vectors to the principal axes of the blocks and of what it has seen before.
    /// </summary>
    /// <returns>The rotation, with a row for each new axis.</returns>
    public float[] FitPca(BlockBatch batch, float share, int count)
    {
        // Bits grow with the logarithm of a block's energy, so the few blocks of very high energy must not set the axes.
        float[] weighted = new float[batch.Coordinates.Length], products = new float[span * span];
        for (int row = 0; row < batch.Count; row++)
        {
            ReadOnlySpan<float> point = batch.Coordinates.AsSpan(row * span, span);
            FloatVector.AddScaled(
                weighted.AsSpan(row * span, span), point, MathF.Pow(1 + FloatVector.Dot(point, point) / 2, -0.8f) / batch.Count);
        }

        FloatMatrix.AddTransposedProduct(batch.Coordinates, weighted, products, span, batch.Count, span);
        double[,] covariance = new double[count, count];
        bool remembers = count == span && _variances[0] != 0;
        for (int i = 0; i < count; i++)
        {
            for (int j = 0; j <= i; j++)
                covariance[i, j] = covariance[j, i] = share * products[i * span + j];
            covariance[i, i] += (1 - share) * (remembers ? _variances[i] : products[i * span + i]);
        }

        (double[] variances, double[][] axes) = Pca.Axes(covariance);
        float[] rotation = Rows.Identity(span, span);
        for (int i = 0; i < count; i++)
        {
            _variances[i] = (float)variances[i];
            for (int j = 0; j < count; j++)
                rotation[i * span + j] = (float)axes[i][j];
        }

        Rows.Product(rotation, Vectors, span).CopyTo(Vectors, 0);
        Rows.Product(batch.Coordinates, Rows.Transposed(rotation, span), span).CopyTo(batch.Coordinates, 0);
        return rotation;
    }

    /// <summary>Takes a Newton step in the angle between each pair of axes, toward fewer and more predictable levels.</summary>
    public void Polish(BlockBatch batch, float share)
    {
        float[] pulls = batch.Pulls(), terms = new float[pulls.Length], torque = new float[span * span];
        float[] turn = new float[span * span];
        FloatVector.Multiply(batch.Coordinates, pulls, 1f / batch.Count, terms);
        FloatMatrix.AddTransposedProduct(terms, batch.Coordinates, torque, span, batch.Count, span);
        float fresh = _stiffness[0] == 0 ? 1 : Math.Max(share, 0.3f);
        FloatVector.Multiply(batch.Coordinates, batch.Coordinates, fresh / batch.Count, terms);
        FloatVector.Scale(_stiffness, 1 - fresh);
        FloatMatrix.AddTransposedProduct(pulls, terms, _stiffness, span, batch.Count, span);
        for (int i = 0; i < span; i++)
        {
            for (int j = 0; j < i; j++)
            {
                // Turning gives each axis some of the other's energy, and takes away as much of its own.
                float gained = _stiffness[i * span + j] + _stiffness[j * span + i];
                float lost = _stiffness[i * span + i] + _stiffness[j * span + j];
                float stiffness = float.MaxNative(gained - lost, 0.4f * gained) + 0.004f;
                turn[i * span + j] =
                    float.ClampNative(share * (torque[j * span + i] - torque[i * span + j]) / stiffness, -MaxTurn, MaxTurn);
                turn[j * span + i] = -turn[i * span + j];
            }
        }

        FloatVector.AddScaled(Vectors, Rows.Product(turn, Vectors, span), 1);

        // Newton's iteration for the nearest orthonormal matrix: U ← 3/2 U − 1/2 U Uᵀ U. Each squares what is left of the error.
        for (float error = FloatVector.Dot(turn, turn) / 8; error > 1e-4f; error = Math.Min(error * error, error / 4))
        {
            float[] cubed = Rows.Product(Rows.Product(Vectors, Transposed(), span), Vectors, span);
            FloatVector.Scale(Vectors, 1.5f);
            FloatVector.AddScaled(Vectors, cubed, -0.5f);
        }
    }

    /// <summary>Takes the blocks into the eigenvalues.</summary>
    public void Measure(BlockBatch batch, float share)
    {
        share = Eigenvalues[0] == 0 ? 1 : share;
        FloatVector.Scale(Eigenvalues, 1 - share);
        for (int row = 0; row < batch.Count; row++)
            FloatVector.AddCodable(Eigenvalues, batch.Coordinates.AsSpan(row * span), Codable, MostEnergy, share / batch.Count);
    }

    /// <summary>Rounding skews a basis, so each vector is first set at right angles to those already rounded.</summary>
    public void Write(DictionaryWriter writer, int dimension)
    {
        const float One = 1 << CodingFlat.BasisBits;
        float[] rounded = Vectors[..(dimension * span)];
        for (int at = 0; at < rounded.Length; at += span)
        {
            Rows.Orthonormalise(rounded.AsSpan(at, span), rounded.AsSpan(0, at));
            foreach (ref float value in rounded.AsSpan(at, span))
                value = DictionaryWriter.ToByte(value * One) / One;
        }

        FloatVector.Scale(rounded, One);
        writer.WriteMatrix(rounded, span);
    }

    /// <summary>Takes a flat's vectors, as far as they fit the span, and fills it up from the DCT's axes.</summary>
    public void Read(StoredFlat flat)
    {
        const float Unit = 1f / (1 << CodingFlat.BasisBits);
        int stored = flat.IsPlain ? 0 : flat.Dimension, count = 0;
        for (int offer = 0; count < span; offer++)
        {
            Span<float> vector = Vectors.AsSpan(count * span, span);
            vector.Clear();
            for (int axis = 0; offer < stored && axis < Math.Min(span, flat.Span); axis++)
                vector[axis] = flat.Basis.Span[ByteMatrix.Index(offer, axis, stored, flat.Span)] * Unit;
            if (offer >= stored)
                vector[(offer - stored) % span] = 1;

            // Each time round, less of an offer needs to be new.
            if (Rows.Orthonormalise(vector, Vectors.AsSpan(0, count * span)) > 0.6f / (1 << (Math.Max(offer - stored, 0) / span)))
                count++;
        }
    }
}
