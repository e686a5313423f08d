using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training.Jpeg;

/// <summary>A linear map that treats the rows and the columns of a square alike: a filter, a scaling or the DCT.</summary>
internal sealed class SquareMap
{
    private readonly int _from, _to;
    private readonly float[] _matrix, _transposed;

    private SquareMap(int from, int to, float[] matrix)
    {
        (_from, _to, _matrix, _transposed) = (from, to, matrix, new float[matrix.Length]);
        FloatMatrix.Transpose(matrix, _transposed, to, from);
    }

    /// <summary>Each output is a weighted mean of the inputs within <paramref name="reach"/> of its place among them.</summary>
    public static SquareMap Filter(int from, int to, double pitch, double reach, Func<double, double> weight)
    {
        float[] matrix = new float[to * from];
        for (int output = 0; output < to; output++)
        {
            double place = (output + 0.5) * pitch - 0.5, total = 0;
            Span<float> row = matrix.AsSpan(output * from, from);
            for (int input = (int)Math.Ceiling(place - reach); input < place + reach; input++)
            {
                double share = weight(input - place);
                row[Math.Clamp(input, 0, from - 1)] += (float)share;
                total += share;
            }

            FloatVector.Scale(row, (float)(1 / total));
        }

        return new SquareMap(from, to, matrix);
    }

    public static SquareMap Blur(int side, double deviation) =>
        Filter(side, side, 1, 3 * deviation + 1, distance => Math.Exp(-distance * distance / (2 * deviation * deviation)));

    /// <summary>The DCT of each 8×8 block, or its inverse.</summary>
    public static SquareMap Dct(int side, bool inverse)
    {
        float[] matrix = new float[side * side];
        for (int at = 0; at < side * 8; at++)
        {
            (int output, int input) = (at / 8, at % 8);
            matrix[output * side + output / 8 * 8 + input] = (float)(inverse ? Wave(input, output % 8) : Wave(output % 8, input));
        }

        return new SquareMap(side, side, matrix);
    }

    public static double Wave(int frequency, int position) =>
        frequency == 0 ? Math.Sqrt(0.125) : Math.Cos((2 * position + 1) * frequency * Math.PI / 16) / 2;

    public float[] Apply(float[] square)
    {
        float[] rows = new float[_to * _from], result = new float[_to * _to];
        FloatMatrix.Multiply(_matrix, square, rows, _to, _from, _from);
        FloatMatrix.Multiply(rows, _transposed, result, _to, _from, _to);
        return result;
    }
}
