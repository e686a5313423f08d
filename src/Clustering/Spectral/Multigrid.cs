using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Spectral;

/// <summary>
/// Roughly solves (D - W) x = b, in time that follows the number of edges. Averaging over neighbours removes the errors that
/// change from vertex to vertex, and a graph of small groups of the vertices, solved the same way, removes the smooth ones.
/// </summary>
internal sealed class Multigrid
{
    // Whole steps would swing on a graph of two sides. A correction that is level within each group falls short.
    private const double Damping = 0.75, Overshoot = 1.5;

    // A vertex pairs only along an edge of at least this share of its heaviest.
    private const double Strong = 0.5;

    private readonly LaplacianMatrix _matrix;
    private readonly double[] _steps;
    private readonly int[] _groups;
    private readonly Multigrid? _coarse;

    public Multigrid(Graph graph)
    {
        _matrix = new LaplacianMatrix(graph, normalised: false);
        _steps = Array.ConvertAll(graph.Degrees(), degree => degree > 0 ? Damping / degree : 0);
        (int[] pairs, Graph halved) = Paired(graph);
        (int[] fours, Graph quartered) = Paired(halved);
        _groups = Array.ConvertAll(pairs, pair => fours[pair]);
        _coarse = quartered.Edges.Any(own => own.Length > 0) ? new Multigrid(quartered) : null;
    }

    /// <summary>Brings x nearer to the solution. Both blocks hold <paramref name="width"/> vectors interleaved.</summary>
    /// <param name="isZero">Whether x is 0, which saves a pass over the edges.</param>
    public void Improve(double[] x, bool isZero, double[] b, int width, Workers workers)
    {
        double[] residual = [.. b];
        Smooth(isZero ? residual : Residual());
        if (_coarse is not null)
        {
            double[] sums = new double[_coarse._steps.Length * width], correction = new double[sums.Length];
            Residual();
            for (int vertex = 0; vertex < _groups.Length; vertex++)
                Vectors.AddScaled(Row(residual, vertex), 1, Row(sums, _groups[vertex]));

            // Twice, so that the error does not grow with the number of levels.
            _coarse.Improve(correction, isZero: true, sums, width, workers);
            _coarse.Improve(correction, isZero: false, sums, width, workers);
            for (int vertex = 0; vertex < _groups.Length; vertex++)
                Vectors.AddScaled(Row(correction, _groups[vertex]), Overshoot, Row(x, vertex));
        }
        Smooth(Residual());

        Span<double> Row(double[] block, int vertex) => block.AsSpan(vertex * width, width);

        double[] Residual()
        {
            b.CopyTo(residual, 0);
            _matrix.AddProduct(x, width, gain: -1, residual, workers);
            return residual;
        }

        void Smooth(double[] left)
        {
            for (int vertex = 0; vertex < _steps.Length; vertex++)
                Vectors.AddScaled(Row(left, vertex), _steps[vertex], Row(x, vertex));
        }
    }

    /// <summary>Puts each vertex with a close neighbour, a free one if it can. Returns the groups, and their graph.</summary>
    private static (int[] Groups, Graph Graph) Paired(Graph graph)
    {
        int[] groups = [.. Enumerable.Repeat(-1, graph.Count)];
        int count = 0;
        for (int vertex = 0; vertex < groups.Length; vertex++)
        {
            if (groups[vertex] >= 0)
                continue;
            Edge heaviest = new(vertex, 0), free = heaviest;
            foreach (Edge edge in graph.Edges[vertex])
            {
                heaviest = edge.Weight > heaviest.Weight ? edge : heaviest;
                free = edge.Weight > free.Weight && groups[edge.To] < 0 ? edge : free;
            }
            groups[vertex] = free.Weight >= Strong * heaviest.Weight ? groups[free.To] = count++ : groups[heaviest.To];
        }
        return (groups, graph.Contracted(groups, count));
    }
}
