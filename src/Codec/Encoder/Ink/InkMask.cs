using System.Drawing;
using System.Numerics;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>Decides which pixels of a tile are clear: each cell takes its cheapest way, and pays for each seam.</summary>
internal sealed class InkMask
{
    private const int Side = CellCosts.Side, Directions = 4, Sweeps = 2;

    // Between two cells that go different ways.
    private const float SeamBits = 12;

    // About what a lossy chunk costs that shows next to nothing, and a layer of ink likewise.
    private const float ChunkBits = 800, LayerBits = 200;

    // Of the whole tile. For less, a photo is better left in format 1.
    private const float LeastSaving = 0.03f;

    // The guesses flatter ink, above all on large smooth shapes. It wins where it promises to take the first share of the bits
    // that it spares the blocks, and has a chance up to the second.
    private const float SureShare = 0.5f, MostShare = 0.7f;

    // A pixel this near the ground's colour is no mark.
    private const int GroundGap = 14;

    private readonly InkSource _source;
    private readonly int _columns;
    private readonly Vector3[] _bits;
    private readonly int[] _grounds;

    private InkMask(InkSource source, float step)
    {
        (_source, _columns) = (source, (source.Width + Side - 1) / Side);
        int count = _columns * ((source.Height + Side - 1) / Side);
        (_bits, _grounds) = (new Vector3[count], new int[count]);
        var costs = new CellCosts(source, step);
        Span<float> bits = stackalloc float[CellCosts.Ways];
        for (int cell = 0; cell < count; cell++)
        {
            _grounds[cell] = costs.Price(Area(cell), bits);
            _bits[cell] = new(bits);
        }
    }

    /// <param name="step">The lossy coder's step, in 8-bit values.</param>
    /// <returns>Whether each pixel is clear, and whether ink is sure to pay. Null if the tile is better without ink.</returns>
    public static (bool[] Clear, bool IsSure)? Of(InkSource source, float step)
    {
        var mask = new InkMask(source, step);
        CellWay[] ways = mask.Settle();
        CellWay[] allInk = new CellWay[ways.Length];
        (float inked, float spared, float rest) = mask.Total(ways);
        if (mask.Total(allInk) is var alone && alone.Inked <= inked + rest + ChunkBits)
            (ways, (inked, spared, rest)) = (allInk, alone);
        if (inked > MostShare * spared || spared - inked < LeastSaving * (spared + rest))
            return null;
        bool[] clear = new bool[source.Colours.Length];
        for (int cell = 0; cell < ways.Length; cell++)
        {
            if (ways[cell] != CellWay.Ink)
                mask.Mark(cell, ways[cell] == CellWay.Both ? mask._grounds[cell] : CellCosts.NoGround, clear);
        }

        return (clear, IsSure: inked <= SureShare * spared);
    }

    private static float Least(Vector3 bits) => float.MinNative(bits.X, float.MinNative(bits.Y, bits.Z));

    private Rectangle Area(int cell) => Rectangle.Intersect(
        new(cell % _columns * Side, cell / _columns * Side, Side, Side), new(0, 0, _source.Width, _source.Height));

    /// <summary>
    /// Belief propagation. Each cell tells the next what each way would cost all the cells behind it, so that whole regions
    /// change sides and not only their rims.
    /// </summary>
    private CellWay[] Settle()
    {
        Vector3[] beliefs = [.. _bits], messages = new Vector3[Directions * _bits.Length];
        ReadOnlySpan<int> offsets = [1, -1, _columns, -_columns];
        for (int sweep = 0; sweep < Sweeps * Directions; sweep++)
        {
            int direction = sweep % Directions, back = direction ^ 1;
            for (int i = 0; i < beliefs.Length; i++)
            {
                int cell = direction % 2 == 0 ? i : beliefs.Length - 1 - i, next = cell + offsets[direction];
                if ((uint)next >= beliefs.Length || (direction < 2 && next / _columns != cell / _columns))
                    continue;
                Vector3 bits = beliefs[cell] - messages[cell * Directions + back];
                Vector3 message = Vector3.MinNative(bits - new Vector3(Least(bits)), new(SeamBits));
                beliefs[next] += message - messages[next * Directions + direction];
                messages[next * Directions + direction] = message;
            }
        }

        return Array.ConvertAll(
            beliefs, bits => bits.X == Least(bits) ? CellWay.Ink : bits.Y <= bits.Z ? CellWay.Blocks : CellWay.Both);
    }

    /// <summary>The bits of the cells with ink and their seams, of the same cells as blocks, and of the others.</summary>
    private (float Inked, float Spared, float Others) Total(CellWay[] ways)
    {
        (float inked, float spared, float rest) = (LayerBits, 0, 0);
        for (int cell = 0; cell < ways.Length; cell++)
        {
            float blocks = _bits[cell][(int)CellWay.Blocks];
            if (ways[cell] == CellWay.Blocks)
                rest += blocks;
            else
                (inked, spared) = (inked + _bits[cell][(int)ways[cell]], spared + blocks);
            inked += cell % _columns > 0 && ways[cell - 1] != ways[cell] ? SeamBits / 2 : 0;
            inked += cell >= _columns && ways[cell - _columns] != ways[cell] ? SeamBits / 2 : 0;
        }

        return (inked, spared, rest);
    }

    private void Mark(int cell, int ground, bool[] clear)
    {
        Rectangle area = Area(cell);
        for (int y = area.Top; y < area.Bottom; y++)
        {
            for (int pixel = y * _source.Width + area.Left, end = pixel + area.Width; pixel < end; pixel++)
                clear[pixel] = ground == CellCosts.NoGround || InkSource.Gap(_source.Colours[pixel], ground) <= GroundGap;
        }
    }
}
