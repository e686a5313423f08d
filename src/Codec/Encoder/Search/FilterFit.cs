using System.Drawing;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>The least-squares sums from which the encoder finds a <see cref="TileFilter"/>.</summary>
internal sealed class FilterFit
{
    // Every third row is plenty, and meets every row of a block in turn.
    private const int RowSpacing = 3;

    // About what a weight that is not zero takes in the file, and what a plane's zeros take.
    private const double WeightBits = 6.5, ZerosBits = 14;

    // A term takes the decoder's time too, so it must remove this share of the tile's error besides.
    private const double TimeShare = 1e-4;

    private readonly TileFilter _shape;

    // The rows of a run: each distinct term, then each plane's corrections, and each plane's error.
    private readonly FilterTerm[] _terms;
    private readonly double[] _sums;

    /// <summary>Measures one patch of a tile.</summary>
    /// <param name="version">That of the dictionary.</param>
    public FilterFit(Restorer restorer, int version, Tile tile, Planes source, Rectangle patch, int planes)
    {
        _shape = new(version);
        _terms = [.. Enumerable.Range(0, Planes.Count)
            .SelectMany(plane => Enumerable.Range(1, _shape.WeightCount - 1).Select(i => _shape.TermOf(plane, i))).Distinct()];
        _sums = new double[Rows * Rows];
        float[] rows = new float[Rows * Restorer.PatchWidth];
        restorer.Run(TiledPlanes.Of(tile), patch, _shape, (x, y, width) =>
        {
            if (y % RowSpacing == 0 && width >= 8)
                AddRun(restorer, source, new(x, y, width / 8 * 8, 1), planes, rows);
        });
    }

    private int Rows => _terms.Length + 2 * Planes.Count;

    /// <param name="patches">The measurements of a tile's patches.</param>
    /// <param name="bitPrice">The squared error that a bit is worth.</param>
    public static TileFilter Solve(IReadOnlyList<FilterFit> patches, int version, double bitPrice)
    {
        var filter = new TileFilter(version);
        double error = RowSpacing * patches.Sum(patch => Enumerable.Range(patch._terms.Length + Planes.Count, Planes.Count)
            .Sum(row => patch._sums[row * patch.Rows + row]));
        for (int plane = 0; plane < Planes.Count && patches is [var first, ..]; plane++)
        {
            int[] rows =
            [
                first._terms.Length + plane,
                .. Enumerable.Range(1, filter.WeightCount - 1).Select(i => first._terms.IndexOf(filter.TermOf(plane, i))),
                first._terms.Length + Planes.Count + plane,
            ];
            double[,] sums = new double[rows.Length, rows.Length];
            for (int at = 0; at < sums.Length; at++)
            {
                (int i, int j) = Math.DivRem(at, rows.Length);
                foreach (FilterFit patch in patches)
                    sums[i, j] += RowSpacing * patch._sums[Math.Max(rows[i], rows[j]) * first.Rows + Math.Min(rows[i], rows[j])];
            }

            Fit(new SparseFit(sums, bitPrice), bitPrice, bitPrice * WeightBits + TimeShare * error, filter[plane]);
        }

        return filter;
    }

    /// <summary>
    /// Takes the terms that pay for their bits. Then it rounds one weight at a time, and the others make up for it.
    /// </summary>
    private static void Fit(SparseFit fit, double bitPrice, double price, Span<int> weights)
    {
        const int One = TileFilter.One, Unit = TileFilter.StrengthUnit;

        // The strength is fitted as a change from one, so where the sums say nothing, the default stands.
        fit.Apply(0, 1);
        fit.Take(0);
        List<int> taken = [];
        double saved = 0;
        for (; fit.Best() is var (term, gain) && gain > price; saved += gain - price)
        {
            fit.Take(term);
            taken.Add(term);
        }

        if (saved < bitPrice * ZerosBits)
        {
            taken.ForEach(term => fit.Fix(term, 0));
            taken.Clear();
        }

        weights[0] = Unit * (int)Math.Clamp(Math.Round((1 + fit.Weight(0)) * One / Unit), 0, 2 * One / Unit - 1);
        fit.Fix(0, (double)weights[0] / One - 1);
        foreach (int term in taken)
        {
            weights[term] = (int)Math.Clamp(Math.Round(fit.Weight(term) * One), 1 - One, One - 1);
            fit.Fix(term, (double)weights[term] / One);
        }
    }

    private void AddRun(Restorer restorer, Planes source, Rectangle run, int planes, float[] rows)
    {
        (int x, int y, int width) = (run.X, run.Y, run.Width);
        Span<float> Row(int index) => rows.AsSpan(index * width, width);
        for (int i = 0; i < _terms.Length; i++)
        {
            (int plane, int across, int down) = _terms[i];
            FloatVector.Curvature(
                restorer.Samples(plane, x - across, y - down), restorer.Samples(plane, x, y),
                restorer.Samples(plane, x + across, y + down), plane < planes ? 1 : 0, Row(i));
        }

        for (int plane = 0; plane < Planes.Count; plane++)
        {
            ReadOnlySpan<short> own = restorer.Samples(plane, x, y);
            FloatVector.Convert(restorer.Corrections(plane, x, y), plane < planes ? 1 : 0, 0, Row(_terms.Length + plane));
            FloatVector.Curvature(
                source.Row(plane, y)[x..], own, own, plane < planes ? 1 : 0, Row(_terms.Length + Planes.Count + plane));
        }

        FloatMatrix.AddRowProducts(rows.AsSpan(0, Rows * width), Rows, _sums);
    }
}
