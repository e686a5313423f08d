using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Training;

namespace OmegaK.Codec.Tests.Training;

/// <summary>The trainer computes gradients and never a loss. Each test takes finite differences of the loss.</summary>
public class GradientTests
{
    private const int Head = 96, HintsAndAngles = Forecast.HintCount + 2;

    private readonly Random _random = new(1);

    [Fact]
    public void The_perceptron_follows_the_cost_of_its_labels()
    {
        const int Inputs = 32, Labels = 5, Rows = 8, Parameters = 6;
        var learner = new PerceptronLearner(Inputs, Labels, _random, hidden: 128);
        float[][] inputs = [.. Enumerable.Range(0, Rows).Select(_ => Draw(Inputs, 2))];
        double Loss()
        {
            for (int row = 0; row < Rows; row++)
                inputs[row].CopyTo(learner.Inputs(row));
            learner.Forward(Rows);
            return Enumerable.Range(0, Rows).Sum(row => LabelCost(learner.Outputs(row)[..Labels].ToArray(), row % Labels));
        }

        Loss();
        for (int row = 0; row < Rows; row++)
            PerceptronLearner.SoftmaxGradient(learner.Outputs(row)[..Labels], row % Labels, learner.OutputGradient(row));

        // A step of no length leaves each parameter's values, and a share of their gradient as its running mean.
        learner.Descend(Rows, rate: 0);
        AssertSlopes(inputs[3], [.. Enumerable.Range(0, Inputs).Select(input => learner.InputGradient(3, input))], Loss, 2e-3f);
        foreach (float[][] state in learner.State.Chunk(new Parameter(0).State.Count()).Take(Parameters))
            AssertSlopes(state[0], [.. state[2].Select(mean => mean / AdamKernel.MeanRate)], Loss, 1e-3f);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void The_split_flag_follows_its_cost(bool isSplit)
    {
        float[] odds = Draw(8, 4);
        AssertSlopes(odds, [.. odds.Select(each => ForecasterLearner.SplitGradient(each, isSplit))],
            () => odds.Sum(each => LabelCost([0, each], isSplit ? 1 : 0)), 1e-2f);
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    [InlineData(Head + 9)]
    public void The_levels_models_follow_the_cost_of_the_levels(int count)
    {
        AxisLearner head = new(Head + 1, batch: 1), tail = new(16, batch: 1);
        foreach (AxisLearner learner in new[] { head, tail })
        {
            Draw(learner.Values.Length, 0.08f).Select(value => value + 0.1f).ToArray().CopyTo(learner.Values, 0);
            learner.Round();
        }

        BlockSample block = Block([.. Enumerable.Range(0, count).Select(i => (short)_random.Next(i + 1 < count ? 0 : 1, 6))]);
        float[] outputs = Draw(LevelState.Length, 1), gradient = new float[LevelState.Length];
        new LevelLoss().Learn(block, head, tail, outputs, gradient);

        (AxisLearner Learner, int Row)[] used =
            [.. Enumerable.Range(0, count + 1).Select(row => row <= Head ? (head, row) : (tail, row - Head - 1))];
        float[][] rows = [.. used.Select(each => each.Learner.Row(each.Row).ToArray())];
        double Loss() => LevelsCost(block.HalfSteps, outputs, rows);
        AssertSlopes(outputs, gradient, Loss, 1e-3f);
        foreach (int row in Enumerable.Range(0, count + 1).Where(row => row < 3 || row is Head or Head + 1 || row == count))
            AssertSlopes(rows[row], used[row].Learner.Gradient(used[row].Row).ToArray(), Loss, 1e-3f);
    }

    [Fact]
    public void Hints_and_angles_follow_half_the_cost_of_the_coordinates()
    {
        BlockSample block = Block([]);
        float[] slopes = Draw(Forecast.HintCount * Head, 0.05f), outputs = Draw(HintsAndAngles, 0.9f);
        float[] gradient = new float[outputs.Length];
        ForecasterLearner.LearnHints(block, slopes, outputs, gradient);

        // A hint moves the centre, from which the coordinates are measured. An angle turns the block.
        double Moved(int axis) => block.Coordinates[axis] + outputs.Index().Sum(output =>
            (double)(output.Item - block.HintsAndAngles[output.Index]) * (output.Index < Forecast.HintCount
                ? -block.Amplitude * slopes[output.Index * Head + axis]
                : block.TurnSlopes[output.Index - Forecast.HintCount][axis]));
        AssertSlopes(
            outputs, gradient, () => Enumerable.Range(0, Head).Sum(axis => CoordinateCost(block, axis, Moved(axis))) / 2, 1e-3f);
    }

    [Fact]
    public void Polishing_turns_each_pair_of_axes_downhill()
    {
        BlockSample[] blocks = [.. Enumerable.Range(0, 40).Select(_ => Block([]))];
        var basis = new BasisLearner(Head);
        basis.Polish(new BlockBatch(blocks), share: 1e-4f);
        for (int i = 0; i < 12; i++)
        {
            for (int j = 0; j < i; j++)
            {
                double Turned(double angle) => blocks.Sum(block =>
                    CoordinateCost(block, i, block.Coordinates[i] + angle * block.Coordinates[j])
                    + CoordinateCost(block, j, block.Coordinates[j] - angle * block.Coordinates[i]));
                Assert.Equal(Math.Sign(Turned(-1e-5) - Turned(1e-5)), Math.Sign(basis.Vectors[i * Head + j]));
            }
        }
    }

    private static double LabelCost(float[] odds, int label) =>
        Math.Log(odds.Sum(each => Math.Pow(2, each))) - Math.Log(2) * odds[label];

    /// <summary>In nats, at the price of a bit. Near zero, and where nothing is expected, it is the squared error.</summary>
    private static double CoordinateCost(BlockSample block, int axis, double coordinate) =>
        Math.Log(1 + 2.5 * coordinate * coordinate + 12 * Math.Pow(block.Expected[axis], 2)) / 2.5
        / SearchSettings.UsualLambda * Math.Log(2);

    /// <summary>Sizes are negative binomial of shape 2. The first row is that of the opening flag.</summary>
    private static double LevelsCost(short[] halfSteps, float[] outputs, float[][] rows)
    {
        double[] state = [.. outputs.Select(output => Math.Pow(2, output + (double)Forecast.StateOffset / Fixed.Octave))];
        double Reading(float[] row, int part) => state.Index().Sum(each => each.Item * row[part + each.Index]) + 1e-4;
        double Flag(float[] row, double factor, bool more)
        {
            double odds = factor * Math.Pow(Reading(row, AxisLearner.MoreWeights), LevelLoss.MoreExponent);
            return Math.Log(1 + odds) - (more ? Math.Log(odds) : 0);
        }

        double cost = Flag(rows[0], 1, halfSteps.Length > 0);
        for (int axis = 0; axis < halfSteps.Length; axis++)
        {
            float[] row = rows[axis + 1];
            double size = halfSteps[axis] / 2.0, expected = Reading(row, AxisLearner.SizeWeights);
            cost += (size + 2) * Math.Log(2 + expected) - size * Math.Log(expected);
            cost += size > 0 ? Flag(row, size > 1 ? 2 : 1, axis + 1 < halfSteps.Length) : 0;
            for (int r = 0; r < state.Length; r++)
                state[r] += size * row[AxisLearner.Gains + r] - state[r] * row[AxisLearner.Decays + r];
        }

        return cost;
    }

    /// <summary>Compares the steepest value and some random ones, to within 2% of the steepest slope.</summary>
    private void AssertSlopes(float[] values, float[] gradient, Func<double> loss, float step)
    {
        const int Probes = 64;
        int[] order = [.. Enumerable.Range(0, values.Length)];
        _random.Shuffle(order);
        int steepest = order.MaxBy(at => Math.Abs(gradient[at]));
        Assert.NotEqual(0, gradient[steepest]);
        double here = loss(), tolerance = 0.02 * Math.Abs(gradient[steepest]);
        foreach (int at in order.Take(Probes).Append(steepest))
        {
            float kept = values[at];
            values[at] = kept + step;
            double above = loss();
            values[at] = kept - step;
            double below = loss();
            values[at] = kept;

            // A step may cross a rectifier's corner, and then only the other side has the true slope.
            double[] slopes = [(above - below) / (2 * step), (above - here) / step, (here - below) / step];
            Assert.Equal(slopes.MinBy(slope => Math.Abs(slope - gradient[at])), gradient[at], tolerance);
        }
    }

    private float[] Draw(int count, float reach) =>
        [.. Enumerable.Range(0, count).Select(_ => reach * (2 * _random.NextSingle() - 1))];

    private BlockSample Block(short[] halfSteps)
    {
        var block = new BlockSample(new Forecast(codebook: null, tile: null), Head)
        {
            Label = 0,
            Dimension = Head,
            Chosen = true,
            SelectorInputs = [],
            Weights = [],
            Amplitude = 1.5f,
            HalfSteps = halfSteps,
        };
        Draw(HintsAndAngles, 0.9f).CopyTo(block.HintsAndAngles, 0);
        Draw(Head, 2).CopyTo(block.Coordinates, 0);
        Array.ForEach(block.TurnSlopes, slopes => Draw(Head, 0.1f).CopyTo(slopes, 0));
        Draw(Head, 0.5f).Select(Math.Abs).ToArray().CopyTo(block.Expected, 0);
        return block;
    }
}
