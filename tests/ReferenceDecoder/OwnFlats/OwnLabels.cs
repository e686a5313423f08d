namespace OmegaK.Reference;

/// <summary>format-own-flats.md, "The label", for one scale of one tile.</summary>
internal sealed class OwnLabels(RangeCoder coder, OwnFlat[] list, long[] weight)
{
    private readonly AdaptiveBit[] isOwn = Fresh<AdaptiveBit>(3);
    private readonly AdaptiveBit[] hit = Fresh<AdaptiveBit>(4);
    private readonly int[] rightOf = Table(list.Length, i => i);
    private readonly int[] below = Table(list.Length, i => i);

    public OwnFlat[] List => list;

    /// <summary>Gives the place of the block's flat in the list, or null if it lies on a dictionary's flat.</summary>
    public int? Read(Canvas canvas, Square square)
    {
        if (list.Length == 0)
            return null;
        int? PlaceAt(int x, int y) =>
            x >= 0 && y >= 0 && canvas.CellAt(x, y).Scale == square.Scale ? canvas.CellAt(x, y).Place : null;
        int? left = PlaceAt(square.X - 1, square.Y);
        int? above = PlaceAt(square.X, square.Y - 1);
        int neighbours = (left is null ? 0 : 1) + (above is null ? 0 : 1);
        if (isOwn[neighbours].Read(coder) == 0)
            return null;

        int? first = left is null ? null : rightOf[left.Value];
        int? second = above is null ? null : below[above.Value];
        int context = neighbours < 2 ? 0 : first == second ? 1 : 2;
        if (first is null || first == second)
            (first, second) = (second, null);

        int place;
        if (first is not null && hit[context].Read(coder) == 1)
            place = first.Value;
        else if (second is not null && hit[3].Read(coder) == 1)
            place = second.Value;
        else
            place = Bisect(i => i == first || i == second ? 0 : weight[i]);

        if (left is not null)
            rightOf[left.Value] = place;
        if (above is not null)
            below[above.Value] = place;
        return place;
    }

    private int Bisect(Func<int, long> weightOf)
    {
        (int low, int high) = (0, list.Length);
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            long lower = Sum(low, middle - 1, weightOf);
            long upper = Sum(middle, high - 1, weightOf);
            int b = lower == 0 ? 1 : upper == 0 ? 0 : coder.Bit(65536 * lower / (lower + upper));
            (low, high) = b == 1 ? (middle, high) : (low, middle);
        }
        return low;
    }
}
