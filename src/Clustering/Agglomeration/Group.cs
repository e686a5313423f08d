using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Reduction;

namespace OmegaK.Clustering.Agglomeration;

/// <summary>All that joining needs to know of some points.</summary>
/// <param name="Covariance">Row by row.</param>
internal sealed record Group(int Size, double[] Centre, double[] Covariance)
{
    /// <summary>The group of each label from 0 to the highest. None may be empty.</summary>
    public static Group[] Each(Points points, int[] labels, Workers workers)
    {
        int[][] members = Labelling.Members(labels, labels.Max() + 1);
        return workers.Map(members.Length, i =>
        {
            double[] centre = Moments.Mean(points, members[i]);
            return new Group(members[i].Length, centre, Moments.Covariance(points, members[i], centre, null, workers.Alone));
        });
    }

    public double[] OffsetTo(Group other) => [.. Centre.Zip(other.Centre, (from, to) => to - from)];

    public Group With(Group other)
    {
        double share = (double)other.Size / (Size + other.Size);
        double[] offset = OffsetTo(other), covariance = new double[Covariance.Length];
        for (int row = 0, i = 0; row < offset.Length; row++)
        {
            for (int column = 0; column < offset.Length; column++, i++)
            {
                double own = Covariance[i] + share * offset[row] * offset[column];
                covariance[i] = (1 - share) * own + share * other.Covariance[i];
            }
        }
        return new(Size + other.Size, [.. Centre.Zip(offset, (from, step) => from + share * step)], covariance);
    }
}
