using OmegaK.Codec.Tests.Kernels;
using OmegaK.Codec.Training;

namespace OmegaK.Codec.Tests.Training;

public class ShapedRoundingTests
{
    private const int Inputs = 64;

    [Fact]
    public void On_inputs_that_vary_together_it_leaves_a_small_share_of_the_error_of_plain_rounding()
    {
        var random = new Random(1);
        float[] products = new float[Inputs * Inputs];
        foreach (float[] walk in Walks(random))
        {
            for (int at = 0; at < products.Length; at++)
                products[at] += walk[at / Inputs] * walk[at % Inputs];
        }

        var rounding = new ShapedRounding(products, Inputs);
        double shaped = 0, plain = 0;
        foreach (float[] unseen in Walks(random))
        {
            float[] weights = Weights(random), rounded = [.. weights];
            rounding.Round(rounded);
            Assert.Equal(rounded.Select(weight => MathF.Round(weight)), rounded);
            shaped += Math.Pow(Enumerable.Range(0, Inputs).Sum(i => (rounded[i] - weights[i]) * unseen[i]), 2);
            plain += Math.Pow(Enumerable.Range(0, Inputs).Sum(i => (MathF.Round(weights[i]) - weights[i]) * unseen[i]), 2);
        }

        Assert.InRange(shaped, 0, plain / 8);
    }

    [Fact]
    public void With_no_inputs_seen_each_weight_goes_to_the_nearest_byte()
    {
        float[] weights = [300, -300, .. Weights(new Random(1))[2..]], rounded = [.. weights];
        new ShapedRounding(new float[Inputs * Inputs], Inputs).Round(rounded);
        Assert.Equal([127, -127, .. weights[2..].Select(weight => MathF.Round(weight))], rounded);
    }

    private static float[] Weights(Random random) => [.. random.Floats(Inputs).Select(weight => 50 * weight)];

    private static IEnumerable<float[]> Walks(Random random) => Enumerable.Range(0, 300).Select(_ =>
    {
        float place = 0;
        return random.Floats(Inputs).Select(stride => place += stride).ToArray();
    });
}
