using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>Codes a block's levels, under probabilities that start from the dictionary's and adapt through the tile.</summary>
internal sealed class LevelSyntax
{
    // The dictionary's probabilities count for this many decisions. Fewer would add more noise on photos than they take away.
    private const int Confidence = 254;

    private readonly AdaptiveBit[] _bits;
    private readonly AdaptiveNumber _escape = new();

    public LevelSyntax(ReadOnlySpan<ushort> zeroShares, Loan? loan = null)
    {
        _bits = Loan.Zeros<AdaptiveBit>(loan, LevelTables.Length);
        for (int i = 0; i < _bits.Length; i++)
            _bits[i] = new AdaptiveBit(zeroShares[i], Confidence);
    }

    /// <summary>If set, counts each decision's zeros and ones, side by side, for the trainer.</summary>
    public float[]? Tally { get; init; }

    /// <summary>Codes the levels up to the last non-zero one, whose position is the block's own dimension.</summary>
    /// <returns>The number of levels. A reader needs no <paramref name="count"/>, and fills <paramref name="levels"/>.</returns>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Code<TCoder>(ref TCoder coder, LevelModel model, ReadOnlySpan<int> initial, Span<short> levels, int count)
        where TCoder : struct, ISymbolCoder
    {
        // A copy can stay in registers.
        TCoder own = coder;
        var activity = new LevelState(initial);
        int axis = 0;
        bool goesOn = Decide(ref own, LevelTables.More(0, activity.MoreContext(model.Opening)), count > 0);
        levels = levels[..model.Count];
        for (int state = 0; goesOn && axis < levels.Length; axis++)
        {
            ref readonly AxisModel axisModel = ref model[axis];
            int level = levels[axis], context = activity.SizeContext(axisModel), rawBits = LevelTables.RawBits(context);
            int first = LevelTables.Magnitude(state, context), wanted = Math.Abs(level) >> rawBits, magnitude = 0;
            while (magnitude < LevelTables.UnaryLength && Decide(ref own, first + magnitude, magnitude < wanted))
                magnitude++;
            if (magnitude == LevelTables.UnaryLength || rawBits > 0)
            {
                coder = own;
                magnitude = CodeLarge(ref coder, magnitude, rawBits, Math.Abs(level));
                own = coder;
            }

            if (magnitude == 0)
            {
                levels[axis] = 0;
                activity.Advance(axisModel, 0);
            }
            else
            {
                int more = LevelTables.More(magnitude, activity.MoreContext(axisModel));
                activity.Advance(axisModel, Quantiser.HalfSteps(state, magnitude));
                levels[axis] = (short)(magnitude * (1 - 2 * own.Bits(1, level >>> 31)));
                goesOn = axis + 1 < levels.Length && Decide(ref own, more, axis + 1 < count);
            }

            state = Quantiser.Next(state, magnitude);
        }

        coder = own;
        return axis;
    }

    /// <summary>Codes the rest of a magnitude, of which the unary part has been <paramref name="high"/>.</summary>
    [MethodImpl(MethodImplOptions.NoInlining)]
    private int CodeLarge<TCoder>(ref TCoder coder, int high, int rawBits, int magnitude) where TCoder : struct, ISymbolCoder
    {
        if (high == LevelTables.UnaryLength)
            high += _escape.Code(ref coder, (magnitude >> rawBits) - high);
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
