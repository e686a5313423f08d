using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Finds a flat's shifts, from what its levels would have cost with each of them moved a little.</summary>
internal sealed class ShiftFit(LevelShifts shifts, LevelCosts costs)
{
    private const int Reach = 10, Moves = 2 * Reach + 1;

    // A fixed flat's sizes lie farther from the plain flat's than one pass can reach.
    private const int FixedPasses = 3;

    // About what it costs to store a shift that lies one context farther from its neighbour.
    private const float BitsPerContext = 1;

    private readonly float[] _bits = new float[shifts.Values.Length * Moves];

    /// <param name="uses">Blocks, each with the flat that it lies on. The flats are of one scale, kind and dimension.</param>
    /// <param name="plain">Gives the step and the prices.</param>
    public static LevelShifts Of(IReadOnlyList<(FlatDraft Flat, BlockPoint Block)> uses, LossyEncoder plain)
    {
        FlatRecord? first = uses.Count == 0 ? null : uses[0].Flat.Record;
        var shifts = LevelShifts.None(first?.Dimension ?? 0);
        var costs = LevelCosts.Of(plain.Codebook.Dictionary);
        var pricer = new FlatPricer(new TrellisKernel(costs), plain.Settings.Lambda);
        for (int pass = 0; pass < (first is { IsFixed: true } ? FixedPasses : 1); pass++)
        {
            var fit = new ShiftFit(shifts, costs);
            foreach (var members in uses.GroupBy(use => use.Flat, use => use.Block))
            {
                OwnFlat flat = members.Key.With(shifts).Build(plain.Codebook);
                foreach (BlockPoint block in members)
                {
                    pricer.Begin(float.PositiveInfinity);
                    pricer.Try(block, [flat], 0);
                    fit.Add(flat.Model, block.State, pricer.Levels);
                }
            }

            shifts = fit.Solve();
        }

        return shifts;
    }

    private static int Moved(int context, int move) => Math.Clamp(context + move - Reach, 0, LevelState.Contexts - 1);

    private void Add(LevelModel model, ReadOnlySpan<int> initial, ReadOnlySpan<short> levels)
    {
        var activity = new LevelState(initial);
        AddFlag(LevelShifts.Opening, 0, activity.MoreContext(model.Opening), levels.Length > 0);
        for (int axis = 0, state = 0; axis < Math.Min(levels.Length, model.HeadCount); axis++)
        {
            int magnitude = Math.Abs((int)levels[axis]), slot = shifts.SizeSlot(axis);
            int context = activity.SizeContext(model[axis]);
            for (int move = 0; move < Moves; move++)
                _bits[slot * Moves + move] += costs.LevelBits(state, Moved(context, move), magnitude);
            if (magnitude != 0)
                AddFlag(slot + 1, magnitude, activity.MoreContext(model[axis]), axis + 1 < levels.Length);
            activity.Advance(model[axis], Quantiser.HalfSteps(state, magnitude));
            state = Quantiser.Next(state, magnitude);
        }
    }

    private LevelShifts Solve()
    {
        int[] values = [.. shifts.Values];
        for (int slot = 0; slot < values.Length; slot++)
        {
            int before = slot > 2 ? values[slot - 2] : 0, lowest = values[slot] - Reach;
            int best = Enumerable.Range(0, Moves)
                .MinBy(move => _bits[slot * Moves + move] + BitsPerContext * Math.Abs(lowest + move - before));
            values[slot] = Math.Clamp(lowest + best, -LevelShifts.Max, LevelShifts.Max);
        }

        return new LevelShifts(values);
    }

    private void AddFlag(int slot, int magnitude, int context, bool more)
    {
        for (int move = 0; move < Moves; move++)
            _bits[slot * Moves + move] += costs.FlagBits(magnitude, Moved(context, move), more);
    }
}
