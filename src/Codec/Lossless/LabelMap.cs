using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>Which predictor each 8×8 block uses. A label is coded when it is first needed, so a copied block has none.</summary>
internal sealed class LabelMap(int width, int height)
{
    public const int BlockShift = 3;
    public const int BlockSide = 1 << BlockShift;
    public const int None = -1;

    private readonly AdaptiveBit[] _asNeighbour = new AdaptiveBit[3];
    private readonly AdaptiveBit[] _digits = new AdaptiveBit[Predictors.MaxCount];

    public int Columns { get; } = Blocks(width);

    public int[] Labels { get; } = [.. Enumerable.Repeat(None, Blocks(width) * Blocks(height))];

    public static int Blocks(int pixels) => (pixels + BlockSide - 1) >> BlockShift;

    public int BlockAt(int x, int y) => (y >> BlockShift) * Columns + (x >> BlockShift);

    public int Left(int block) => block % Columns == 0 ? None : Labels[block - 1];

    public int Above(int block) => block < Columns ? None : Labels[block - Columns];

    /// <summary>
    /// Codes one of <paramref name="count"/> labels: as the left block's, as the upper block's, or by its digits.
    /// </summary>
    public int Code<TCoder>(ref TCoder coder, int block, int label, int count) where TCoder : struct, ISymbolCoder
    {
        int left = Left(block), above = Above(block);
        if (count == 1)
            return Labels[block] = 0;
        if (left != None && _asNeighbour[left == above ? 0 : 1].Code(ref coder, label == left))
            return Labels[block] = left;
        if (above != None && above != left && _asNeighbour[2].Code(ref coder, label == above))
            return Labels[block] = above;

        int digits = int.Log2(count - 1) + 1, node = 1;
        for (int place = digits - 1; place >= 0; place--)
            node = 2 * node + (_digits[node].Code(ref coder, ((label >> place) & 1) == 1) ? 1 : 0);
        return Labels[block] = Math.Min(node - (1 << digits), count - 1);
    }
}
