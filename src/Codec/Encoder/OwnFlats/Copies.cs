using OmegaK.Clustering;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>
/// Clusters squares into copies of each other. That is (ω,k)-means with all the weight on dimension 0, which is k-means. Squares
/// that lie close together give it its start, and its k.
/// </summary>
internal static class Copies
{
    /// <summary>The label of a square that has no copy.</summary>
    public const int Alone = Partition.Noise;

    // Copies lie within this many times their usual squared distance, plus this many steps squared that no one would code.
    private const float ScatterReach = 1.6f, LeastReach = 3;

    // Of points, groups and axes. Beyond this, a round of k-means takes seconds and hundreds of megabytes, so the start stands.
    private const double MostProducts = 5e9;

    /// <param name="blocks">The squares.</param>
    /// <param name="scale">Their size.</param>
    /// <param name="scatter">The usual squared distance of copies, in steps times the step.</param>
    /// <param name="job">The threads to use.</param>
    public static int[] Label(BlockPoint[] blocks, int scale, float scatter, Job job)
    {
        int axes = blocks[0].Coordinates.Length;
        float[] values = new float[blocks.Length * axes];
        for (int i = 0; i < blocks.Length; i++)
            FloatVector.AddScaled(values.AsSpan(i * axes, axes), blocks[i].Coordinates, blocks[i].Step);
        var points = new Points(values, axes);
        float Reach(int i) => ScatterReach * scatter + LeastReach * (1 << scale) * blocks[i].Step * blocks[i].Step;
        List<int>[] groups = [.. Group(points, Reach, job.Cancellation).Where(group => group.Count > 1)];
        int[] members = [.. groups.SelectMany(group => group)], labels = [.. blocks.Select(_ => Alone)];
        if (groups.Length == 0)
            return labels;

        int[] start = [.. groups.SelectMany((group, label) => group.Select(_ => label))];
        var method = new KMeans(groups.Length) { InitialLabels = start, MaxIterations = 2, Threads = job.Threads };
        IReadOnlyList<int> found = (double)members.Length * groups.Length * axes > MostProducts
            ? start
            : method.Fit(points.Subset(members), job.Cancellation).Labels;
        foreach ((int block, int label) in members.Zip(found))
            labels[block] = label;
        return labels;
    }

    /// <summary>From dark to light, each point joins the group whose first is nearest and within reach, or starts one.</summary>
    private static List<List<int>> Group(Points points, Func<int, float> reach, CancellationToken cancellation)
    {
        List<List<int>> groups = [];
        List<int> firsts = [];
        foreach (int index in Enumerable.Range(0, points.Count).OrderBy(index => points[index][0]))
        {
            cancellation.ThrowIfCancellationRequested();
            ReadOnlySpan<float> point = points[index];
            (int nearest, float least) = (groups.Count, reach(index));
            for (int group = groups.Count - 1; group >= 0; group--)
            {
                ReadOnlySpan<float> first = points[firsts[group]];
                if ((point[0] - first[0]) * (point[0] - first[0]) >= least)
                    break;
                float distance = DistanceKernel.Within(point, first, least);
                if (distance < least)
                    (nearest, least) = (group, distance);
            }

            if (nearest == groups.Count)
            {
                groups.Add([]);
                firsts.Add(index);
            }

            groups[nearest].Add(index);
        }

        return groups;
    }
}
