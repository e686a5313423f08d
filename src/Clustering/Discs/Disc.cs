using OmegaK.Clustering.Flats;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering;

/// <summary>The part of a flat that lies within a radius of its centre: in one dimension, a segment.</summary>
public sealed class Disc
{
    internal Disc(Flat flat, double radius) => (Flat, Radius) = (flat, radius);

    /// <summary>The flat that holds the disc.</summary>
    public Flat Flat { get; }

    /// <summary>The radius. It is infinite for the whole flat.</summary>
    public double Radius { get; }

    /// <summary>The point of the disc that is nearest to this one.</summary>
    public double[] Project(ReadOnlySpan<float> point)
    {
        double[] coordinates = Flat.Coordinates(point);
        double length = Math.Sqrt(Vectors.Dot(coordinates, coordinates));
        if (length > Radius)
            Vectors.Scale(coordinates, Radius / length);
        return Flat.PointAt(coordinates);
    }

    internal FlatGauge Gauge() => new(Flat, Weights.Dimension(Flat.Dimension))
    {
        Cost = (across, along) => across + (Math.Sqrt(along) - Radius is > 0 and double beyond ? beyond * beyond : 0),
    };
}
