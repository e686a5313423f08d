using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>Finds the nearest of thousands of centres. Their leading coordinates rule out all but a few.</summary>
internal sealed class CentreTable
{
    private readonly IReadOnlyList<float[]> _centres;
    private readonly float[] _leading;

    public CentreTable(IReadOnlyList<float[]> centres)
    {
        _centres = centres;
        _leading = new float[Fixed.RoundUp(centres.Count, 8) * DistanceKernel.Run];
        for (int centre = 0; centre < centres.Count; centre++)
        {
            for (int axis = 0; axis < DistanceKernel.Run; axis++)
                _leading[DistanceKernel.Index(centre, axis)] = centres[centre][axis];
        }
    }

    /// <returns>The nearest centre whose squared distance is under <paramref name="bound"/>, or -1.</returns>
    public int Nearest(ReadOnlySpan<float> point, float bound)
    {
        const int Batch = 256;
        Span<float> distances = stackalloc float[Batch];
        int nearest = -1;
        for (int first = 0; first < _centres.Count; first += Batch)
        {
            int count = Math.Min(Batch, _centres.Count - first);
            DistanceKernel.ToRows(point, _leading.AsSpan(first * DistanceKernel.Run), distances[..Fixed.RoundUp(count, 8)]);
            for (int i = 0; i < count; i++)
            {
                float distance = distances[i] < bound ? DistanceKernel.Within(point, _centres[first + i], bound) : bound;
                if (distance < bound)
                    (nearest, bound) = (first + i, distance);
            }
        }

        return nearest;
    }
}
