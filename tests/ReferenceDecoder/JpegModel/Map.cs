using static OmegaK.Reference.ModelArithmetic;

namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md, "The model": a map to 8 outputs.</summary>
internal sealed class Map(long[] entries)
{
    private readonly int inputs = entries.Length / 8;

    public static Map Read(ByteReader reader, int inputs) => new(Table(8 * inputs, _ => reader.I16()));

    public Map Copy() => new([.. entries]);

    /// <summary>The specification's apply, shifted to the right.</summary>
    public long[] Apply(long[] x, int shift)
    {
        long[] outputs = new long[8];
        for (int o = 0; o < 8; o++)
        {
            for (int i = 0; i < inputs; i++)
                outputs[o] += FitsI16(x[i]) * M(i, o);
            outputs[o] = Wrap(outputs[o]) >> shift;
        }
        return outputs;
    }

    public void Learn(long[] x, long[] e, long rate)
    {
        for (int o = 0; o < 8; o++)
        {
            long push = Scale(e[o], rate);
            for (int i = 0; push != 0 && i < inputs; i++)
                M(i, o) = Sat(M(i, o) + Scale(x[i], push));
        }
    }

    private ref long M(int i, int o) => ref entries[unchecked((i >> 1) * 16 + o * 2 + (i & 1))];
}
