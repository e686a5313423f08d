using OmegaK.Clustering.Fitting;
using OmegaK.Clustering.Kernels;
using OmegaK.Clustering.Mixtures;
using OmegaK.Clustering.Neighbours;

namespace OmegaK.Clustering.Agglomeration;

/// <summary>Joins neighbouring groups two at a time, the cheapest pair first.</summary>
internal sealed class Joining
{
    // A group is tried with this many of the nearest, and with those that its parts were tried with.
    private const int Neighbours = 8;

    private readonly int _count;
    private readonly List<(int First, int Second, double Cost)> _joins = [];

    private Joining(int count) => _count = count;

    /// <summary>The joins that lead to the shortest description in at most <paramref name="most"/> groups.</summary>
    public static Joining Shortest(Group[] groups, Description description, int most, Workers workers)
    {
        Joining joining = Run(groups, description.Length, double.PositiveInfinity, workers,
            (first, second) => description.Length(first.Group.With(second.Group)) - first.Measure - second.Measure);
        double[] lengths = new double[groups.Length];
        for (int i = 0; i < joining._joins.Count; i++)
            lengths[i + 1] = lengths[i] + joining._joins[i].Cost;
        int best = Enumerable.Range(0, groups.Length).TakeLast(most).MinBy(joins => lengths[joins]);
        joining._joins.RemoveRange(best, joining._joins.Count - best);
        return joining;
    }

    /// <summary>The joins of groups that no gap parts.</summary>
    public static Joining Unparted(Group[] groups, Description description, Workers workers) =>
        Run<Ellipsoid>(groups, description.Shape, Gap.Least, workers,
            (first, second) => Gap.Width(first.Measure, first.Group.Size, second.Measure, second.Group.Size));

    /// <summary>Turns labels of the groups into those of what they were joined to, numbered from 0.</summary>
    public int[] Relabel(IEnumerable<int> labels)
    {
        var sets = new DisjointSets(_count + _joins.Count);
        foreach ((int index, (int first, int second, _)) in _joins.Index())
        {
            sets.Join(first, _count + index);
            sets.Join(second, _count + index);
        }
        return Labelling.Renumber(labels.Select(sets.Find)).Labels;
    }

    /// <summary>Joins until the cheapest pair costs <paramref name="limit"/>. A new group takes the next index.</summary>
    private static Joining Run<T>(
        Group[] groups, Func<Group, T> measure, double limit, Workers workers, Func<Node<T>, Node<T>, double> cost)
    {
        var joining = new Joining(groups.Length);
        var pairs = new PriorityQueue<(Node<T>, Node<T>), double>();
        List<Node<T>> left = [.. workers.Map(groups.Length, i => new Node<T>(i, groups[i], measure(groups[i])))];
        left.ForEach(node => Pair(node, []));
        while (pairs.TryDequeue(out var pair, out double price) && price < limit)
        {
            (Node<T> first, Node<T> second) = pair;
            if (first.IsJoined || second.IsJoined)
                continue;
            Group group = first.Group.With(second.Group);
            var joined = new Node<T>(groups.Length + joining._joins.Count, group, measure(group));
            joining._joins.Add((first.Index, second.Index, price));
            first.IsJoined = second.IsJoined = true;
            left.RemoveAll(node => node.IsJoined);
            Pair(joined, first.Tried.Concat(second.Tried));
            left.Add(joined);
        }
        return joining;

        void Pair(Node<T> node, IEnumerable<Node<T>> inherited)
        {
            Node<T>[] others = [.. left.Where(other => other != node)
                .OrderBy(other => Vectors.SquaredDistance(node.Group.Centre, other.Group.Centre)).Take(Neighbours)
                .Union(inherited.Where(other => !other.IsJoined)).Except(node.Tried)];
            foreach ((Node<T> other, double price) in others.Zip(workers.Map(others.Length, i => cost(node, others[i]))))
            {
                node.Tried.Add(other);
                other.Tried.Add(node);
                pairs.Enqueue((node, other), price);
            }
        }
    }

    private sealed class Node<T>(int index, Group group, T measure)
    {
        public int Index => index;

        public Group Group => group;

        public T Measure => measure;

        public List<Node<T>> Tried { get; } = [];

        public bool IsJoined { get; set; }
    }
}
