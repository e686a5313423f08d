using OmegaK.Clustering;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>A sample as points for the clustering. Only the liveliest axes go in, as PCA takes their cube.</summary>
internal sealed class ClusterSpace
{
    private const int UsualAxes = 64;

    // Bits grow only as the logarithm of energy, so no leaning block counts for much more than this, in steps squared.
    private const float FullEnergy = 80;

    private readonly float[][] _whole;
    private readonly int[] _axes;

    /// <param name="sample">The blocks.</param>
    /// <param name="maxDimension">The highest dimension that the clustering weighs.</param>
    public ClusterSpace(PricedBlocks sample, int maxDimension)
    {
        _whole = new float[sample.Blocks.Length][];
        float[] energies = new float[sample.Blocks[0].Coordinates.Length], squares = new float[energies.Length];
        for (int block = 0; block < _whole.Length; block++)
        {
            float[] point = _whole[block] = [.. sample.Blocks[block].Coordinates];
            float damping = sample.IsFixed ? 1 : MathF.Sqrt(1 + FloatVector.Dot(point, point) / FullEnergy);
            FloatVector.Scale(point, (sample.IsFixed ? sample.Blocks[block].Step / sample.Step : 1) / damping);
            FloatVector.Multiply(point, point, 1, squares);
            FloatVector.AddScaled(energies, squares, 1);
        }

        int count = 2 * maxDimension < UsualAxes ? UsualAxes : EncoderOptions.ClusteredAxes;
        _axes = [.. Enumerable.Range(0, energies.Length).OrderByDescending(axis => energies[axis]).Take(count)];
        Points = new Points([.. _whole.SelectMany(point => _axes.Select(axis => point[axis]))], count);
    }

    public Points Points { get; }

    /// <summary>Carries a cluster's flat over to all the axes, by regression on its members' coordinates.</summary>
    public (float[] Centre, float[][] Vectors) Extend(Flat flat, int[] members)
    {
        float[] centre = new float[_whole[0].Length];
        float[][] vectors = [.. flat.Basis.Select(_ => new float[centre.Length])];
        foreach (int block in members)
        {
            FloatVector.AddScaled(centre, _whole[block], 1f / members.Length);

            // The coordinates sum to zero, so the centre drops out.
            foreach ((float[] vector, double coordinate) in vectors.Zip(flat.Coordinates(Points[block])))
                FloatVector.AddScaled(vector, _whole[block], (float)coordinate);
        }

        return (centre, vectors);
    }
}
