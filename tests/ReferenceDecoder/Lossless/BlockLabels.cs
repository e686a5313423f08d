namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample", step 1: the predictor's label for each block of 8×8 pixels.</summary>
internal sealed class BlockLabels(RangeCoder coder, Neighbours tile, int labels)
{
    private readonly int?[,] blocks = new int?[DivideUp(tile.Width, 8), DivideUp(tile.Height, 8)];
    private readonly AdaptiveBit[] same = Fresh<AdaptiveBit>(3);
    private readonly AdaptiveBit[] digit = Fresh<AdaptiveBit>(64);

    public int At(int x, int y) =>
        blocks[x / 8, y / 8] ??= Read(x >= 8 ? blocks[x / 8 - 1, y / 8] : null, y >= 8 ? blocks[x / 8, y / 8 - 1] : null);

    private int Read(int? left, int? above)
    {
        if (labels == 1)
            return 0;
        if (left is not null && same[left == above ? 0 : 1].Read(coder) == 1)
            return left.Value;
        if (above is not null && above != left && same[2].Read(coder) == 1)
            return above.Value;

        int d = FloorLog2(labels - 1) + 1;
        int node = 1;
        for (int i = 0; i < d; i++)
            node = 2 * node + digit[node].Read(coder);
        return Min(node - (1 << d), labels - 1);
    }
}
