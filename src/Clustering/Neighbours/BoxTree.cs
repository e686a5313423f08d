using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Neighbours;

/// <summary>A k-d tree: boxes around the points, each cut across the middle of its longest side.</summary>
internal sealed class BoxTree
{
    // Measuring this many points in vectors costs about as much as looking into a few more boxes.
    private const int LeafSize = 64;

    private readonly Points _points;
    private readonly Box _root;

    /// <param name="members">The points to hold, in rising order; at least one. By default, all.</param>
    public BoxTree(Points points, IEnumerable<int>? members = null)
    {
        _points = points;
        Order = [.. members ?? Enumerable.Range(0, points.Count)];
        _root = Build(0, Order.Length, new int[Order.Length]);
    }

    /// <summary>The points leaf by leaf. Searches from them in this order find what they need in the cache.</summary>
    public int[] Order { get; }

    /// <summary>The points nearest to a place, nearest first. Earlier points win ties.</summary>
    /// <param name="count">No more than there are.</param>
    public Neighbour[] Nearest(ReadOnlySpan<double> place, int count, int except = -1)
    {
        var nearest = new Neighbour[count];
        Array.Fill(nearest, new Neighbour(int.MaxValue, double.PositiveInfinity));
        if (count > 0)
            Search(_root, place, except, nearest, stackalloc double[LeafSize]);
        return nearest;
    }

    /// <summary>Adds the points within a squared distance of a place to a list.</summary>
    public void AddWithin(ReadOnlySpan<double> place, double square, List<Neighbour> found) =>
        Gather(_root, place, square, found, stackalloc double[LeafSize]);

    private static bool Beats(double square, int index, Neighbour other) =>
        square < other.SquaredDistance || (square == other.SquaredDistance && index < other.Index);

    private void Search(Box box, ReadOnlySpan<double> place, int except, Neighbour[] nearest, Span<double> squares)
    {
        if (box is { Lower: { } near, Upper: { } far })
        {
            double toNear = near.SquaredDistance(place), toFar = far.SquaredDistance(place);
            if (toFar < toNear)
                (near, far, toNear, toFar) = (far, near, toFar, toNear);
            if (Beats(toNear, near.Earliest, nearest[^1]))
                Search(near, place, except, nearest, squares);
            if (Beats(toFar, far.Earliest, nearest[^1]))
                Search(far, place, except, nearest, squares);
            return;
        }

        Vectors.SquaredDistances(box.Columns, place, squares);
        ReadOnlySpan<int> members = Order.AsSpan(box.First, box.Count);
        double worst = nearest[^1].SquaredDistance;
        for (int i = 0; i < members.Length; i++)
        {
            if (squares[i] > worst || members[i] == except || !Beats(squares[i], members[i], nearest[^1]))
                continue;
            int rank = nearest.Length - 1;
            for (; rank > 0 && Beats(squares[i], members[i], nearest[rank - 1]); rank--)
                nearest[rank] = nearest[rank - 1];
            nearest[rank] = new Neighbour(members[i], squares[i]);
            worst = nearest[^1].SquaredDistance;
        }
    }

    private void Gather(Box box, ReadOnlySpan<double> place, double square, List<Neighbour> found, Span<double> squares)
    {
        if (box.SquaredDistance(place) > square)
            return;
        if (box is { Lower: { } lower, Upper: { } upper })
        {
            Gather(lower, place, square, found, squares);
            Gather(upper, place, square, found, squares);
            return;
        }

        Vectors.SquaredDistances(box.Columns, place, squares);
        for (int i = 0; i < box.Count; i++)
        {
            if (squares[i] <= square)
                found.Add(new Neighbour(Order[box.First + i], squares[i]));
        }
    }

    private Box Build(int first, int count, int[] scratch, int depth = 0)
    {
        // Only points whose sizes span many powers of two get this deep. Halving their number then keeps the stack short.
        const int Deepest = 200;
        Span<int> members = Order.AsSpan(first, count);
        double[] least = _points.Widened(members[0]), most = [.. least];
        foreach (int member in members)
        {
            ReadOnlySpan<float> point = _points[member];
            for (int j = 0; j < point.Length; j++)
                (least[j], most[j]) = (double.MinNative(least[j], point[j]), double.MaxNative(most[j], point[j]));
        }
        var box = new Box(first, count, members[0], least, most);
        if (count <= LeafSize)
            return box with { Columns = Columns(members) };

        int side = Vectors.IndexOfMax([.. most.Zip(least, (high, low) => high - low)]);
        int lower = most[side] > least[side] && depth < Deepest
            ? Part(members, side, (least[side] + most[side]) / 2, scratch)
            : count / 2;
        return box with
        {
            Lower = Build(first, lower, scratch, depth + 1),
            Upper = Build(first + lower, count - lower, scratch, depth + 1),
        };
    }

    /// <summary>Puts the points below a value first, and counts them. Each part keeps its order.</summary>
    private int Part(Span<int> members, int side, double middle, int[] scratch)
    {
        int lower = 0, upper = 0;
        foreach (int member in members)
        {
            if (_points[member][side] < middle)
                members[lower++] = member;
            else
                scratch[upper++] = member;
        }
        scratch.AsSpan(0, upper).CopyTo(members[lower..]);
        return lower;
    }

    private double[] Columns(ReadOnlySpan<int> members)
    {
        int width = Vectors.Whole(members.Length);
        double[] columns = new double[_points.Dimension * width];
        for (int i = 0; i < members.Length; i++)
        {
            ReadOnlySpan<float> point = _points[members[i]];
            for (int j = 0; j < point.Length; j++)
                columns[j * width + i] = point[j];
        }
        return columns;
    }

    /// <summary>A run of <see cref="Order"/>: either two smaller boxes, or a leaf with its points' coordinates.</summary>
    private sealed record Box(int First, int Count, int Earliest, double[] Least, double[] Most)
    {
        public Box? Lower { get; init; }

        public Box? Upper { get; init; }

        public double[] Columns { get; init; } = [];

        public double SquaredDistance(ReadOnlySpan<double> place)
        {
            double sum = 0;
            for (int j = 0; j < place.Length; j++)
            {
                double outside = place[j] - double.MinNative(double.MaxNative(place[j], Least[j]), Most[j]);
                sum += outside * outside;
            }
            return sum;
        }
    }
}
