using System.Drawing;
using MathNet.Numerics.LinearAlgebra;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>The least-squares sums from which the encoder finds a <see cref="TileFilter"/>.</summary>
internal sealed class FilterFit
{
    // The filter's inputs, then the error that it should make up.
    private const int Weights = TileFilter.WeightCount, Terms = Weights + 1;

    // Every third row is plenty, and meets every row of a block in turn.
    private const int RowSpacing = 3;

    // About what a plane's filter takes in the file.
    private const double FilterBits = 70;

    private readonly double[] _sums = new double[Planes.Count * Terms * Terms];

    /// <summary>Measures one patch of a tile.</summary>
    public FilterFit(Restorer restorer, Tile tile, Planes source, Rectangle patch)
    {
        int width = patch.Width / 8 * 8;
        float[] terms = new float[Terms * width];
        restorer.Run(TiledPlanes.Of(tile), patch, (_, y) =>
        {
            for (int plane = 0; plane < Planes.Count && y % RowSpacing == 0; plane++)
            {
                int offset = patch.Left - restorer.Left;
                FloatVector.Convert(restorer.Corrections(plane, y)[offset..], 1, 0, terms.AsSpan(0, width));
                AddRow(plane, restorer.Around(plane, y), offset + RestorationKernel.Margin,
                    source.Row(plane, y)[patch.Left..], terms);
            }
        });
    }

    /// <param name="patches">The measurements of a tile's patches.</param>
    /// <param name="bitPrice">The squared error that a bit is worth.</param>
    public static TileFilter Solve(IReadOnlyList<FilterFit> patches, double bitPrice)
    {
        var filter = new TileFilter();
        for (int plane = 0; plane < Planes.Count; plane++)
        {
            Matrix<double> sums = Matrix<double>.Build.Dense(
                Terms, Terms, (i, j) =>
                    RowSpacing * patches.Sum(patch => patch._sums[(plane * Terms + Math.Max(i, j)) * Terms + Math.Min(i, j)]));
            int[] strength = Fit(sums, 1), full = Fit(sums, Weights);
            (Error(sums, full) + bitPrice * FilterBits < Error(sums, strength) ? full : strength).CopyTo(filter[plane]);
        }

        return filter;
    }

    /// <summary>
    /// Rounds one weight at a time, and lets the others make up for it. Where the sums say nothing, the default stands.
    /// </summary>
    private static int[] Fit(Matrix<double> sums, int count)
    {
        const int One = 1 << RestorationKernel.FilterBits;
        int[] weights = new int[Weights];
        for (int next = 0; next < count; next++)
        {
            int free = count - next;
            Matrix<double> normal = sums.SubMatrix(next, free, next, free);
            double ridge = 1e-6 * normal.Trace() / free + 1;
            Vector<double> target =
                Vector<double>.Build.Dense(free, i => One * (sums[next + i, Weights] + (next + i == 0 ? ridge : 0))
                - Enumerable.Range(0, next).Sum(done => sums[next + i, done] * weights[done]));
            double best = (normal + ridge * Matrix<double>.Build.DenseIdentity(free)).Solve(target)[0];
            weights[next] = next == 0
                ? TileFilter.StrengthUnit * (int)Math.Round(Math.Clamp(best, 0, 2 * One) / TileFilter.StrengthUnit)
                : (int)Math.Round(Math.Clamp(best, -One, One));
        }

        return weights;
    }

    private static double Error(Matrix<double> sums, int[] weights)
    {
        Vector<double> mix =
            Vector<double>.Build.Dense(Terms, i => i < Weights ? (double)weights[i] / (1 << RestorationKernel.FilterBits) : -1);
        return mix * (sums * mix);
    }

    private void AddRow(int plane, ReadOnlySpan<short[]> rows, int first, ReadOnlySpan<short> source, float[] terms)
    {
        int width = terms.Length / Terms;
        Span<float> own = stackalloc float[width], other = stackalloc float[width];
        Span<float> Term(int index) => terms.AsSpan(index * width, width);
        FloatVector.Convert(rows[2].AsSpan(first), 1, 0, own);
        FloatVector.Convert(source, 1, 0, Term(Weights));
        FloatVector.AddScaled(Term(Weights), own, -1);
        for (int tap = 0; tap + 1 < Weights; tap++)
        {
            int across = RestorationKernel.Across[tap], down = RestorationKernel.Down[tap];
            FloatVector.Convert(rows[2 + down].AsSpan(first + across), 1, 0, Term(tap + 1));
            FloatVector.Convert(rows[2 - down].AsSpan(first - across), 1, 0, other);
            FloatVector.AddScaled(other, own, -2);
            FloatVector.AddScaled(Term(tap + 1), other, 1);
        }

        for (int i = 0; i < Terms; i++)
        {
            for (int j = 0; j <= i; j++)
                _sums[(plane * Terms + i) * Terms + j] += FloatVector.Dot(Term(i), Term(j));
        }
    }
}
