using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>Codes a block's levels, under probabilities that start from the dictionary's and adapt through the tile.</summary>
internal sealed class LevelSyntax
{
    // The dictionary's probabilities count for this many decisions. Fewer would add more noise on photos than they take away.
    private const int Confidence = 254;

    private readonly AdaptiveBit[] _bits = new AdaptiveBit[LevelTables.Length];
    private readonly AdaptiveNumber _escape = new();

    public LevelSyntax(ReadOnlySpan<ushort> zeroShares)
    {
        for (int i = 0; i < _bits.Length; i++)
            _bits[i] = new AdaptiveBit(zeroShares[i], Confidence);
    }

    /// <summary>If set, counts each decision's zeros and ones, side by side, for the trainer.</summary>
    public float[]? Tally { get; init; }

    /// <summary>Codes the levels up to the last non-zero one, whose position is the block's own dimension.</summary>
    /// <returns>The number of levels. A reader needs no <paramref name="count"/>, and fills <paramref name="levels"/>.</returns>
    public int Code<TCoder>(ref TCoder coder, LevelModel model, ReadOnlySpan<int> initial, Span<short> levels, int count)
        where TCoder : struct, ISymbolCoder
    {
        var activity = new LevelState(initial);
        if (model.Count == 0 || !Decide(ref coder, LevelTables.More(0, activity.MoreContext(model.Opening)), count > 0))
            return 0;
        for (int axis = 0, state = 0; axis < model.Count; axis++)
        {
            ref readonly AxisModel axisModel = ref model[axis];
            int level = levels[axis];
            int magnitude = CodeMagnitude(ref coder, state, activity.SizeContext(axisModel), Math.Abs(level));
            levels[axis] = 0;
            if (magnitude != 0)
            {
                levels[axis] = (short)(magnitude * (1 - 2 * coder.Bits(1, level >>> 31)));
                int more = LevelTables.More(magnitude, activity.MoreContext(axisModel));
                if (axis + 1 == model.Count || !Decide(ref coder, more, axis + 1 < count))
                    return axis + 1;
            }

            activity.Advance(axisModel, Quantiser.HalfSteps(state, magnitude));
            state = Quantiser.Next(state, magnitude);
        }

        return model.Count;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int CodeMagnitude<TCoder>(ref TCoder coder, int state, int context, int magnitude) where TCoder : struct, ISymbolCoder
    {
        int rawBits = LevelTables.RawBits(context);
        int first = LevelTables.Magnitude(state, context), wanted = magnitude >> rawBits, high = 0;
        while (high < LevelTables.UnaryLength && Decide(ref coder, first + high, high < wanted))
            high++;
        if (high == LevelTables.UnaryLength)
            high += _escape.Code(ref coder, wanted - high);
        if (rawBits > 0)
            high = (high << rawBits) | coder.Bits(rawBits, magnitude & ((1 << rawBits) - 1));
        return high <= Quantiser.MaxLevel ? high : throw new OmkException("the coded data is damaged: a level is out of range");
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Decide<TCoder>(ref TCoder coder, int index, bool bit) where TCoder : struct, ISymbolCoder
    {
        if (typeof(TCoder) == typeof(BitCounter) && Tally is not null)
            Tally[2 * index + (bit ? 1 : 0)]++;
        return _bits[index].Code(ref coder, bit);
    }
}
