using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Tests.Kernels;

namespace OmegaK.Codec.Tests.Search;

public class SparseFitTests
{
    private const int Terms = 6, Samples = 400;

    private readonly float[][] _terms;
    private readonly double[] _error;

    /// <summary>Terms that share a part, and an error that three of them explain but for a little noise.</summary>
    public SparseFitTests()
    {
        var random = new Random(1);
        float[] shared = random.Floats(Samples, 50), noise = random.Floats(Samples, 1);
        _terms = [.. Enumerable.Range(0, Terms).Select(_ => random.Floats(Samples, 100).Zip(shared, (a, b) => a + b).ToArray())];
        _error = [.. noise.Select((value, i) => value + 3.0 * _terms[4][i] - 1.5 * _terms[1][i] + 0.5 * _terms[2][i])];
    }

    [Fact]
    public void Terms_are_taken_by_their_gain_and_get_the_weights_of_least_squares()
    {
        SparseFit fit = Fit();
        List<int> taken = [];
        double Left() => Rest(taken.Select(term => (term, fit.Weight(term)))).Sum(value => value * value);
        for (int i = 0; i < 3; i++)
        {
            (double before, (int term, double gain)) = (Left(), fit.Best());
            fit.Take(term);
            taken.Add(term);
            Assert.Equal(1, gain / (before - Left()), 1e-2);
        }

        Assert.Equal([4, 1, 2], taken);
        Assert.All(taken.Zip([3, -1.5, 0.5]), pair => Assert.Equal(pair.Second, fit.Weight(pair.First), 0.01));
        Assert.InRange(fit.Best().Gain, 0, 10);
    }

    [Fact]
    public void Fixing_one_weight_refits_the_others()
    {
        SparseFit fit = Fit();
        Array.ForEach([4, 1, 2], fit.Take);
        fit.Fix(1, -1);

        // What least squares leaves is at right angles to its terms.
        double[] rest = Rest([(1, -1), (4, fit.Weight(4)), (2, fit.Weight(2))]);
        Assert.All([4, 2], term => Assert.Equal(0, Dot(rest, Column(term)) / Dot(Column(term), Column(term)), 1e-3));
    }

    [Fact]
    public void Terms_that_are_all_zero_gain_nothing() => Assert.Equal(0, new SparseFit(new double[4, 4], ridge: 0).Best().Gain);

    private static double Dot(double[] a, double[] b) => a.Zip(b, (x, y) => x * y).Sum();

    private double[] Column(int term) => term == Terms ? _error : [.. _terms[term].Select(value => (double)value)];

    private double[] Rest(IEnumerable<(int Term, double Weight)> weights) =>
        [.. _error.Select((value, i) => value - weights.Sum(each => each.Weight * _terms[each.Term][i]))];

    private SparseFit Fit()
    {
        double[,] sums = new double[Terms + 1, Terms + 1];
        for (int at = 0; at < sums.Length; at++)
            sums[at / (Terms + 1), at % (Terms + 1)] = Dot(Column(at / (Terms + 1)), Column(at % (Terms + 1)));
        return new(sums, ridge: 0);
    }
}
