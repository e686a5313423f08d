using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>
/// Rounds the weights of a sum so that their errors cancel. Inputs tend to rise and fall together, so the weights that are
/// still to be rounded can make up for most of the error of those before them. This is Babai's nearest plane.
/// </summary>
internal sealed class ShapedRounding
{
    // Keeps the errors small on inputs unlike those seen so far. It is a share of an input's mean square.
    private const float Damping = 0.01f;

    // The inputs from the weakest to the strongest, which is rounded first, and their products in triangular form.
    private readonly int[] _order;
    private readonly float[] _upper, _errors;

    /// <param name="products">For each pair of inputs, the sum of their products. All zeros give plain rounding.</param>
    /// <param name="inputs">A multiple of 8.</param>
    public ShapedRounding(float[] products, int inputs)
    {
        _order = [.. Enumerable.Range(0, inputs).OrderBy(input => products[input * inputs + input])];
        (_upper, _errors) = (new float[products.Length], new float[inputs]);
        for (int row = 0; row < inputs; row++)
        {
            for (int column = 0; column < inputs; column++)
                _upper[row * inputs + column] = products[_order[row] * inputs + _order[column]];
        }

        Rows.Eliminate(_upper, inputs, Damping * Rows.MeanOfDiagonal(products, inputs) + 1e-9f, []);
    }

    /// <summary>Replaces a weight for each input by a whole number that fits a byte.</summary>
    public void Round(Span<float> weights)
    {
        Array.Clear(_errors);
        for (int i = _order.Length - 1; i >= 0; i--)
        {
            ReadOnlySpan<float> row = _upper.AsSpan(i * _order.Length, _order.Length);
            ref float weight = ref weights[_order[i]];
            float rounded = DictionaryWriter.ToByte(weight - FloatVector.Dot(row, _errors) / row[i]);
            (_errors[i], weight) = (rounded - weight, rounded);
        }
    }
}
