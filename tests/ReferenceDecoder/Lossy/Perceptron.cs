namespace OmegaK.Reference;

/// <summary>format-lossy.md, "Arithmetic": a matrix of n inputs and m outputs.</summary>
internal sealed class Matrix(ByteReader reader, int n, int m)
{
    private readonly byte[] entries = reader.Bytes(n * m);

    /// <summary>The sum of x[i] × M[i][o] over the inputs.</summary>
    public long Product(long[] x, int o)
    {
        int first = 32 * (o / 32);
        (int column, int pairLength) = (first * n + (o - first) * 2, 2 * Min(32, m - first));
        long sum = 0;
        for (int i = 0; i < n; i++)
            sum += FitsI16(x[i]) * unchecked((sbyte)entries[column + (i >> 1) * pairLength + (i & 1)]);
        return UpTo(1 << 30, sum);
    }
}

internal sealed class Layer(ByteReader reader, int n, int m)
{
    private readonly long[] scale = Table(m, _ => reader.I32());
    private readonly long[] bias = Table(m, _ => reader.I32());
    private readonly Matrix matrix = new(reader, n, m);

    public long[] Apply(long[] x) => Table(scale.Length, o => Wrap((matrix.Product(x, o) >> 4) * scale[o] + bias[o]) >> 12);
}

internal sealed class Perceptron(ByteReader reader, int inputs, int outputs, int hidden = 128)
{
    private readonly Layer first = new(reader, inputs, hidden);
    private readonly Layer second = new(reader, hidden, hidden);
    private readonly Layer third = new(reader, hidden, 32 * DivideUp(outputs, 32));

    public long[] Apply(long[] x) => third.Apply(Clamped(second.Apply(Clamped(first.Apply(x)))));

    private static long[] Clamped(long[] y) => Array.ConvertAll(y, result => Clamp(result, 0, 32767));
}
