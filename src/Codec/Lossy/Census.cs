using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Lossy;

/// <summary>How many of a tile's blocks lie on each own flat.</summary>
internal static class Census
{
    private const int Contexts = 6;

    public static int[] Of(TilePlan plan, Codebook codebook)
    {
        int[] blocks = new int[codebook.Own.Flats.Length];
        foreach (RowPlan row in plan.Rows)
        {
            for (int i = 0; i < row.Count; i++)
            {
                int scale = row[i].Square.Scale, own = row[i].Label - codebook.StoredFlats(scale);
                if (own >= 0)
                    blocks[codebook.Own.First(scale) + own]++;
            }
        }

        return blocks;
    }

    public static void Code<TCoder>(ref TCoder coder, Size tile, Span<int> blocks) where TCoder : struct, ISymbolCoder
    {
        if (blocks.IsEmpty || coder.Bits(1, blocks.ContainsAnyExcept(0) ? 1 : 0) == 0)
            return;
        AdaptiveNumber[] byPrevious = [.. Enumerable.Range(0, Contexts).Select(_ => new AdaptiveNumber())];
        int previous = 0, cellsLeft = Square.CellsIn(tile.Width) * Square.CellsIn(tile.Height);
        foreach (ref int count in blocks)
        {
            previous = count = byPrevious[Math.Min(int.Log2(previous + 1), Contexts - 1)].Code(ref coder, count);
            cellsLeft -= OwnFlatSection.Within(count, 0, cellsLeft);
        }
    }
}
