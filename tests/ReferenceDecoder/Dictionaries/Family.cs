namespace OmegaK.Reference;

/// <summary>format-dictionary.md, "A family" and "A flat".</summary>
internal sealed class Family
{
    public Family(ByteReader reader, int version, int scale, Shape shape, int allFlats)
    {
        (int count, int span) = (shape.Flats.Length, shape.Span);
        Forecaster = new Perceptron(reader, version == 1 ? 160 : 184, 43 + count, shape.Hidden);
        Signature = Table(2 * allFlats, _ => Table(8, _ => reader.I8()));

        // The selector, which only encoders use.
        _ = version == 1 ? new Perceptron(reader, 258, count) : new Perceptron(reader, 296, count + 1, shape.Hidden);
        Tail = Table(Axes.Of(scale).Length - span, _ => AxisModel.Read(reader));
        Flats = Table(count, number =>
        {
            (int dimension, int rank) = shape.Flats[number];
            return new Flat(
                span,
                Moves: version == 1 ? null : new Layer(reader, 128, 16 * DivideUp(rank, 16)),
                Centre: new Layer(reader, version == 1 ? 128 : rank, span),
                Basis: version == 2 && number == 0 ? null : new Matrix(reader, dimension, span),
                Opening: AxisModel.Read(reader),
                Models: Table(dimension, _ => AxisModel.Read(reader)));
        });
    }

    public Perceptron Forecaster { get; }

    public long[][] Signature { get; }

    public AxisModel[] Tail { get; }

    public Flat[] Flats { get; }
}

internal sealed record Flat(int Span, Layer? Moves, Layer Centre, Matrix? Basis, AxisModel Opening, AxisModel[] Models)
{
    public int Dimension => Models.Length;
}

internal sealed record AxisModel(
    byte[] SizeWeight, byte[] MoreWeight, byte[] Decay, byte[] Gain, long SizeOffset, long MoreOffset)
{
    public static AxisModel Read(ByteReader reader) =>
        new(reader.Bytes(16), reader.Bytes(16), reader.Bytes(16), reader.Bytes(16), reader.I16(), reader.I16());
}
