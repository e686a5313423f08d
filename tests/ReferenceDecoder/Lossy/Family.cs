namespace OmegaK.Reference;

/// <summary>format-lossy.md, "The dictionary": all that it holds for one scale.</summary>
internal sealed class Family
{
    public Family(ByteReader reader, int scale, int[] count)
    {
        Forecaster = new Perceptron(reader, 160, 43 + count[scale]);
        Signature = Table(2 * count.Sum(), _ => Table(8, _ => reader.I8()));
        _ = new Perceptron(reader, 258, count[scale]); // The selector, which only encoders use.
        Tail = Table(Axes.Of(scale).Length - 96, _ => AxisModel.Read(reader));
        Flats = Table(count[scale], _ => new Flat(
            Centre: new Layer(reader, 128, 96),
            Basis: new Matrix(reader, 96, 96),
            Opening: AxisModel.Read(reader),
            Models: Table(96, _ => AxisModel.Read(reader))));
    }

    public Perceptron Forecaster { get; }

    public long[][] Signature { get; }

    public AxisModel[] Tail { get; }

    public Flat[] Flats { get; }
}

internal sealed record Flat(Layer Centre, Matrix Basis, AxisModel Opening, AxisModel[] Models);

internal sealed record AxisModel(
    byte[] SizeWeight, byte[] MoreWeight, byte[] Decay, byte[] Gain, long SizeOffset, long MoreOffset)
{
    public static AxisModel Read(ByteReader reader) =>
        new(reader.Bytes(16), reader.Bytes(16), reader.Bytes(16), reader.Bytes(16), reader.I16(), reader.I16());
}
