using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Spectral;

/// <summary>S (D - W) S as an operator, where S is D^-½ if normalised and the identity if not.</summary>
internal sealed class LaplacianMatrix
{
    private const int Run = 2048;

    private readonly double[] _diagonal;

    public LaplacianMatrix(Graph graph, bool normalised)
    {
        double[] degrees = graph.Degrees();
        Graph = graph;
        Scales = Array.ConvertAll(degrees, degree => normalised && degree > 0 ? 1 / Math.Sqrt(degree) : 1);
        _diagonal = [.. degrees.Zip(Scales, (degree, scale) => degree * scale * scale)];
    }

    public Graph Graph { get; }

    public int Size => Graph.Count;

    /// <summary>The diagonal of S.</summary>
    public double[] Scales { get; }

    /// <summary>No eigenvalue is above this.</summary>
    public double Bound => 2 * _diagonal.Max();

    /// <summary>An eigenvector of eigenvalue 0 for each of the graph's components, the largest first.</summary>
    public IEnumerable<double[]> NullVectors()
    {
        (int[] labels, int count) = Graph.Components();
        int[] sizes = Labelling.Sizes(labels, count);
        return Enumerable.Range(0, count).OrderByDescending(component => sizes[component]).Select(component =>
            Vectors.Normalised([.. labels.Zip(Scales, (label, scale) => label == component ? 1 / scale : 0)]));
    }

    /// <summary>
    /// result += gain × L × block. A block holds <paramref name="width"/> vectors interleaved, so that one pass over the edges
    /// serves them all.
    /// </summary>
    public void AddProduct(double[] block, int width, double gain, double[] result, Workers workers) =>
        workers.ForRuns(Size, Run, (first, end) =>
        {
            for (int from = first; from < end; from++)
            {
                Span<double> row = result.AsSpan(from * width, width);
                Vectors.AddScaled(block.AsSpan(from * width, width), gain * _diagonal[from], row);
                double pull = -gain * Scales[from];
                foreach (Edge edge in Graph.Edges[from])
                    Vectors.AddScaled(block.AsSpan(edge.To * width, width), pull * edge.Weight * Scales[edge.To], row);
            }
        });
}
