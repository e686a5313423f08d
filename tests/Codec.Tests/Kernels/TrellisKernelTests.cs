using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Tests.Kernels;

public class TrellisKernelTests
{
    private const float Lambda = 0.08f;

    private static readonly DictionaryContent Dictionary = FlatDictionary.BuiltIn.Content;
    private static readonly int[] Initial = [.. Enumerable.Repeat(1 << 13, LevelState.Length)];

    private readonly Random _random = new(1);
    private readonly TrellisKernel _trellis = new(LevelCosts.Of(Dictionary));

    private static LevelModel Model => Dictionary.Families[0].Flats[FlatFamily.Plain].Model;

    [Fact]
    public void The_cost_that_the_trellis_reports_is_that_of_its_levels()
    {
        for (int trial = 0; trial < 200; trial++)
        {
            float[] coordinates = [.. _random.Floats(_random.Next(1, 150), 6).Select((value, axis) => value / (1 + axis / 8f))];
            short[] levels = new short[Axes.MaxCount];
            TrellisPath path = _trellis.Search(coordinates, Model, Initial, Lambda, float.PositiveInfinity, levels);
            Assert.Equal(1, path.Cost / PlainCost(coordinates, levels[..path.Count]), 0.02);
        }
    }

    // Paths that meet in a state differ in their contexts too, so the trellis may miss the very best by a little.
    [Fact]
    public void The_trellis_comes_within_a_hundredth_of_trying_every_sequence()
    {
        const int Length = 6;
        double found = 0, best = 0;
        for (int trial = 0; trial < 20; trial++)
        {
            float[] coordinates = _random.Floats(Length, 2.4f);
            short[] levels = new short[Axes.MaxCount];
            found += PlainCost(coordinates,
                levels[.._trellis.Search(coordinates, Model, Initial, Lambda, float.PositiveInfinity, levels).Count]);
            best += Enumerable.Range(0, 1 << (2 * Length)).Min(digits => PlainCost(
                coordinates, [.. Enumerable.Range(0, Length).TakeWhile(axis => digits >> (2 * axis) != 0)
                    .Select(axis => (short)((digits >> (2 * axis)) & 3))]));
        }

        Assert.InRange(found / best, 1, 1.01);
    }

    [Fact]
    public void The_trellis_gives_up_only_behind_its_rival()
    {
        float[] coordinates = _random.Floats(150, 3);
        short[] levels = new short[Axes.MaxCount];
        TrellisPath Search(float rival) => _trellis.Search(coordinates, Model, Initial, Lambda, rival, levels);
        TrellisPath free = Search(float.PositiveInfinity);
        Assert.Equal(free, Search(free.HeadCost));
        Assert.Equal(float.PositiveInfinity, Search(free.HeadCost - 0.01f).Cost);
    }

    private static double PlainCost(float[] coordinates, short[] levels)
    {
        LevelCosts costs = LevelCosts.Of(Dictionary);
        var activity = new LevelState(Initial);
        (float empty, float occupied) = costs.Opening(activity.MoreContext(Model.Opening));
        double bits = levels.Length == 0 ? empty : occupied, error = coordinates.Skip(levels.Length).Sum(value => value * value);
        for (int axis = 0, state = 0; axis < levels.Length; state = Quantiser.Next(state, levels[axis++]))
        {
            int halfSteps = Quantiser.HalfSteps(state, levels[axis]);
            error += Math.Pow(Math.Abs(coordinates[axis]) - halfSteps / 2.0, 2);
            bits += costs.LevelBits(state, activity.SizeContext(Model[axis]), levels[axis]);
            if (levels[axis] != 0)
                bits += costs.FlagBits(levels[axis], activity.MoreContext(Model[axis]), more: axis + 1 < levels.Length);
            activity.Advance(Model[axis], halfSteps);
        }

        return error + Lambda * bits;
    }
}
