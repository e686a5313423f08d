using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using Floats = System.Runtime.Intrinsics.Vector256<float>;
using Ints = System.Runtime.Intrinsics.Vector256<int>;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>
/// The Viterbi search over a block's levels and its end. Each lane is one state of the <see cref="Quantiser"/>, and carries the
/// <see cref="LevelState"/> of the best path into it. Costs are distortion + λ × bits, in steps squared.
/// </summary>
internal sealed class TrellisKernel(LevelCosts costs)
{
    private const float Never = 1e30f;

    // No coordinate is coded for much less than this, which bounds what a longer path can still gain.
    private const float CheapestLevel = 0.12f;

    // Any more than this rules out an early end just as well, and would leave a float's sum inexact.
    private const float MostGain = 100;

    // For each axis and state: the level that led there, times 8, plus the state that it came from.
    private readonly Ints[] _history = new Ints[Axes.MaxCount];

    /// <summary>Finds the cheapest levels, without their signs.</summary>
    /// <param name="coordinates">The coordinates in steps, up to the last that could be worth a level.</param>
    /// <param name="model">The flat's model of its levels.</param>
    /// <param name="initial">The block's initial <see cref="LevelState"/>.</param>
    /// <param name="lambda">The price of a bit.</param>
    /// <param name="rival">The search gives up if the head costs more than this.</param>
    /// <param name="levels">Receives the levels.</param>
    [SkipLocalsInit]
    public TrellisPath Search(
        ReadOnlySpan<float> coordinates, LevelModel model, ReadOnlySpan<int> initial, float lambda, float rival,
        Span<short> levels)
    {
        Span<Floats> state = stackalloc Floats[LevelState.Length];
        for (int r = 0; r < state.Length; r++)
            state[r] = Vector256.Create(initial[r] * (1f / (1 << LevelState.ReadingShift)));
        (float empty, float occupied) = costs.Opening(new LevelState(initial).MoreContext(model.Opening));
        Floats cost = Vector256.Create(Never).WithElement(0, lambda * occupied), ended = Vector256.Create(lambda * empty);
        Ints ending = Ints.Zero, level = Ints.Zero, from = Ints.Indices;
        Floats size = Floats.Zero, price = Vector256.Create(lambda / LevelCosts.UnitsPerBit);
        Floats odd = Vector256.Create(0, .5f, 0, .5f, 0, .5f, 0, .5f);
        float gainLeft = GainOf(coordinates);
        float headCost = float.PositiveInfinity;
        int axis = 0;
        for (; axis < coordinates.Length; axis++)
        {
            if (axis == model.HeadCount && (headCost = Least(Vector256.MinNative(cost, ended))[0]) > rival)
                return new(float.PositiveInfinity, 0, headCost);
            if (axis % 4 == 3 && Vector256.GreaterThanAll(cost, Least(ended) + Vector256.Create(gainLeft)))
                break;
            (Ints sizeContext, Ints moreContext) =
                Advance(state, from, size, axis == 0 ? model.Opening : model[axis - 1], model[axis]);
            float magnitude = Math.Abs(coordinates[axis]);
            gainLeft -= float.ClampNative(magnitude * magnitude - CheapestLevel, 0, MostGain);

            // The candidates are the levels just below and above the coordinate, and zero.
            Floats target = Vector256.Create(magnitude), dropped = target * target;
            Floats below = Vector256.MinNative(Vector256.Floor(target + odd), Vector256.Create(Quantiser.MaxLevel - 1f));
            Ints low = Vector256.ConvertToInt32Native(below);
            Floats lowIsZero = Vector256.Equals(below, Floats.Zero);
            Floats lowError = target - Vector256.AndNot(below - odd, lowIsZero), highError = target - (below + Floats.One - odd);
            Ints row = (Ints.Indices & Ints.One) * LevelState.Contexts + sizeContext;
            Ints bits = Gather(costs.Levels, row * LevelCosts.Sizes + Vector256.Min(low, Vector256.Create(LevelCosts.Sizes - 1)));
            Floats zeroCost = cost + dropped + price * Field(bits, 0, 1023);
            Floats lowCost = cost + lowError * lowError + price * Field(bits, 10, 1023);
            Floats highCost = cost + highError * highError + price * Field(bits, 20, 1023);

            // After a non-zero level, the block either ends or goes on.
            Ints flags = Gather(costs.Flags, moreContext);
            Ints lowFlags = Vector256.ConditionalSelect(Vector256.GreaterThan(low, Ints.One), flags >>> 16, flags);
            Ints highFlags = Vector256.ConditionalSelect(lowIsZero.AsInt32(), flags, flags >>> 16);
            Floats lowEnd =
                Vector256.ConditionalSelect(lowIsZero, Vector256.Create(Never), lowCost + price * Field(lowFlags, 0, 255));
            Floats highEnd = highCost + price * Field(highFlags, 0, 255), end = Vector256.MinNative(lowEnd, highEnd);
            Ints endLevel = low - Vector256.LessThan(highEnd, lowEnd).AsInt32();
            ended += dropped;
            ending = Vector256.ConditionalSelect(
                Vector256.LessThan(end, ended).AsInt32(), endLevel | Vector256.Create((axis + 1) << 16), ending);
            ended = Vector256.MinNative(ended, end);
            lowCost += Vector256.AndNot(price * Field(lowFlags, 8, 255), lowIsZero);
            highCost += price * Field(highFlags, 8, 255);

            // Each state is entered from one state by an even level, and from another by an odd one.
            Floats lowIsEven = Vector256.Equals(low & Ints.One, Ints.Zero).AsSingle();
            Floats evenCost = Vector256.ConditionalSelect(lowIsEven, lowCost, highCost);
            Floats oddCost = Vector256.ConditionalSelect(lowIsEven, highCost, lowCost);
            Ints evenLevel = (low + (low & Ints.One)) & Vector256.LessThan(evenCost, zeroCost).AsInt32();
            Ints evenFrom = Vector256.Create(0, 2, 4, 6, 5, 1, 3, 7), oddFrom = Vector256.Create(4, 6, 0, 2, 3, 7, 5, 1);
            evenCost = Vector256.ShuffleNative(Vector256.MinNative(evenCost, zeroCost), evenFrom);
            oddCost = Vector256.ShuffleNative(oddCost, oddFrom);
            Ints byOdd = Vector256.LessThan(oddCost, evenCost).AsInt32();
            cost = Vector256.MinNative(evenCost, oddCost);
            from = Vector256.ConditionalSelect(byOdd, oddFrom, evenFrom);
            level = Vector256.ConditionalSelect(
                byOdd, Vector256.ShuffleNative(low | Ints.One, oddFrom), Vector256.ShuffleNative(evenLevel, evenFrom));
            size = Vector256.ConvertToSingle(Vector256.Max(level + level - (from & Ints.One), Ints.Zero));
            _history[axis] = (level << 3) | from;
        }

        Floats least = Least(ended);
        int best = Vector256.IndexOf(ended, least[0]);
        float total = least[0];
        foreach (float coordinate in coordinates[axis..])
            total += coordinate * coordinate;
        return new(total, Trace(best, ending[best], levels), headCost);
    }

    /// <summary>The most that coding some coordinates could save.</summary>
    private static float GainOf(ReadOnlySpan<float> coordinates)
    {
        Floats sums = default, cheapest = Vector256.Create(CheapestLevel);
        foreach (Floats lanes in FloatVector.Lanes(coordinates))
            sums += Vector256.ClampNative(lanes * lanes - cheapest, Floats.Zero, Vector256.Create(MostGain));
        float sum = Vector256.Sum(sums);
        foreach (float coordinate in coordinates[(coordinates.Length / 8 * 8)..])
            sum += float.ClampNative(coordinate * coordinate - CheapestLevel, 0, MostGain);
        return sum;
    }

    /// <summary>Moves each path's state past the previous axis, and reads the next axis's contexts from it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Ints Size, Ints More) Advance(
        Span<Floats> state, Ints from, Floats halfSteps, in AxisModel previous, in AxisModel next)
    {
        Unsafe.SkipInit(out Weights weights);
        for (int part = 0; part < 2; part++)
        {
            weights[part] = Floats.One - Vector256.ConvertToSingle(LevelState.Widen(previous.Decays, part)) * AxisModel.RateUnit;
            weights[2 + part] = Vector256.ConvertToSingle(LevelState.Widen(previous.Gains, part));
            weights[4 + part] = Vector256.ConvertToSingle(LevelState.Widen(next.SizeWeights, part));
            weights[6 + part] = Vector256.ConvertToSingle(LevelState.Widen(next.MoreWeights, part));
        }

        Floats added = halfSteps * (1 << (LevelState.GainShift - LevelState.ReadingShift));
        Floats size = Floats.One, more = Floats.One, size2 = default, more2 = default;
        ref float weight = ref Unsafe.As<Weights, float>(ref weights);
        ref Floats value = ref state[0];
        for (int r = 0; r < LevelState.Length;
            r += 2, weight = ref Unsafe.Add(ref weight, 2), value = ref Unsafe.Add(ref value, 2))
        {
            Step(ref value, ref weight, from, added, ref size, ref more);
            Step(ref Unsafe.Add(ref value, 1), ref Unsafe.Add(ref weight, 1), from, added, ref size2, ref more2);
        }

        return (Context(size + size2, next.SizeOffset), Context(more + more2, next.MoreOffset));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Step(ref Floats value, ref float weight, Ints from, Floats added, ref Floats size, ref Floats more)
    {
        Floats moved = Vector256.MultiplyAddEstimate(
            Vector256.ShuffleNative(value, from), Vector256.Create(weight), added * Unsafe.Add(ref weight, LevelState.Length));
        value = moved;
        size = Vector256.MultiplyAddEstimate(moved, Vector256.Create(Unsafe.Add(ref weight, 2 * LevelState.Length)), size);
        more = Vector256.MultiplyAddEstimate(moved, Vector256.Create(Unsafe.Add(ref weight, 3 * LevelState.Length)), more);
    }

    // A float's bits are the same piecewise linear logarithm as Fixed.Log2.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Ints Context(Floats sum, int offset) => Vector256.Clamp(
        ((sum.AsInt32() >> 15) + Vector256.Create(offset - (127 << 8))) >> LevelState.ContextShift,
        Ints.Zero, Vector256.Create(LevelState.Contexts - 1));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Field(Ints packed, int shift, int mask) =>
        Vector256.ConvertToSingle((packed >>> shift) & Vector256.Create(mask));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Floats Least(Floats values)
    {
        values = Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(4, 5, 6, 7, 0, 1, 2, 3)));
        values = Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(2, 3, 0, 1, 6, 7, 4, 5)));
        return Vector256.MinNative(values, Vector256.Shuffle(values, Vector256.Create(1, 0, 3, 2, 5, 4, 7, 6)));
    }

    // The indices are made of clamped contexts and sizes, so they are inside the table.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static unsafe Ints Gather(int[] table, Ints at)
    {
        if (!Avx2.IsSupported)
        {
            return Vector256.Create(
                table[at[0]], table[at[1]], table[at[2]], table[at[3]], table[at[4]], table[at[5]], table[at[6]], table[at[7]]);
        }

        fixed (int* first = &table[0])
            return Avx2.GatherVector256(first, at, sizeof(int));
    }

    private int Trace(int state, int ending, Span<short> levels)
    {
        int count = ending >> 16;
        if (count > 0)
            levels[count - 1] = (short)ending;
        for (int axis = count - 2; axis >= 0; axis--)
        {
            int entry = _history[axis][state];
            levels[axis] = (short)(entry >> 3);
            state = entry & 7;
        }

        return count;
    }

    [InlineArray(8)]
    private struct Weights
    {
        private Floats _first;
    }
}

/// <summary>What the trellis found.</summary>
/// <param name="Cost">The best path's cost, or infinity if the search gave up.</param>
/// <param name="Count">Its number of levels, up to the last non-zero one.</param>
/// <param name="HeadCost">
/// The least cost of the flat's own axes, or infinity if the search ended sooner.
/// </param>
internal readonly record struct TrellisPath(float Cost, int Count, float HeadCost);
