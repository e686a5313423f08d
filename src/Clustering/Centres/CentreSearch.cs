using System.Buffers;
using System.Numerics;
using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Centres;

/// <summary>
/// Finds each point's nearest centre. One single-precision product scores all the centres, and those that its rounding
/// cannot tell from the best are then measured in double precision. So it has the speed of one and the answer of the other.
/// </summary>
internal sealed class CentreSearch(Points points, Workers workers)
{
    // The scores of this many points stay in the first-level cache for a k of about 64.
    private const int Batch = 48;

    private readonly double[] _mean = [.. points.Mean];
    private readonly float[] _lengths = Lengths(points);

    public Assignment Nearest(double[][] centres, int[]? before)
    {
        var nearest = new Assignment(points.Count, before);
        AssignAndSum(centres, nearest);
        return nearest;
    }

    /// <summary>
    /// Also sums each new cluster's points while they are in the cache: a pass of its own would wait on memory.
    /// </summary>
    public double[] AssignAndSum(double[][] centres, Assignment nearest)
    {
        var scorer = new Scorer(centres, _mean);
        int width = scorer.Biases.Length, dimension = points.Dimension;
        return workers.Sum(points.Count, (first, end) =>
        {
            double[] sums = new double[centres.Length * dimension];
            float[] scores = ArrayPool<float>.Shared.Rent(Batch * width);
            for (int start = first; start < end; start += Batch)
            {
                workers.CancellationToken.ThrowIfCancellationRequested();
                int count = Math.Min(Batch, end - start);
                Products.Multiply<float>(points.Rows(start, count), dimension, scorer.Directions, scores);
                for (int i = start; i < start + count; i++)
                {
                    Scores.Prefetch(points[Math.Min(i + Batch, end - 1)]);
                    OfferShortlist(i, scores.AsSpan((i - start) * width, width));
                }
                for (int i = start; i < start + count; i++)
                    Vectors.Add(points[i], sums.AsSpan(nearest.Labels[i] * dimension, dimension));
            }
            ArrayPool<float>.Shared.Return(scores);
            return sums;
        });

        void OfferShortlist(int point, Span<float> scores)
        {
            float limit = Scores.AddAndFindMin(scores, scorer.Biases) + scorer.Rounding(_lengths[point]);
            int own = nearest.Before?[point] ?? -1;
            for (int group = 0; group < centres.Length; group += Scores.MaskWidth)
            {
                ulong mask = Scores.AtMost(scores[group..], limit);
                mask |= (uint)(own - group) < Scores.MaskWidth ? 1UL << (own - group) : 0;
                for (; mask != 0; mask &= mask - 1)
                {
                    int centre = group + BitOperations.TrailingZeroCount(mask);
                    nearest.Offer(point, centre, Vectors.SquaredDistance(points[point], centres[centre]));
                }
            }
        }
    }

    private static float[] Lengths(Points points)
    {
        double[] origin = new double[points.Dimension];
        return [.. Enumerable.Range(0, points.Count).Select(i => (float)Math.Sqrt(Vectors.SquaredDistance(points[i], origin)))];
    }

    /// <summary>With c' = c - mean, |x - c|² is |c'|² + 2 mean·c' - 2 x·c', plus a term that all centres share.</summary>
    private sealed class Scorer
    {
        private const float Epsilon = 1f / (1 << 23), Underflow = 1e-35f;

        private readonly float _roundingPerLength, _roundingOfBias;

        public Scorer(double[][] centres, double[] mean)
        {
            int width = Products.Padded<float>(centres.Length);
            Directions = new float[mean.Length * width];
            Biases = new float[width];
            Array.Fill(Biases, float.PositiveInfinity);
            double reach = 0;
            for (int centre = 0; centre < centres.Length; centre++)
            {
                double[] offset = [.. centres[centre]];
                Vectors.AddScaled(mean, -1, offset);
                for (int i = 0; i < offset.Length; i++)
                    Directions[i * width + centre] = (float)(-2 * offset[i]);
                double square = Vectors.Dot(offset, offset);
                Biases[centre] = (float)(square + 2 * Vectors.Dot(mean, offset));
                reach = Math.Max(reach, Math.Sqrt(square));
                _roundingOfBias = Math.Max(_roundingOfBias, 2 * Epsilon * Math.Abs(Biases[centre]) + Underflow);
            }
            _roundingPerLength = (float)(2 * reach * (mean.Length + 2) * Epsilon);
        }

        public float[] Directions { get; }

        public float[] Biases { get; }

        /// <summary>A bound on the error in the difference of two scores of a point of this length.</summary>
        public float Rounding(float length) => _roundingPerLength * length + _roundingOfBias;
    }
}
