namespace OmegaK.Reference;

/// <summary>format-dictionary.md, "A shape". A flat of version 1 has no rank, which is 0 here.</summary>
internal sealed record Shape(int Span, int Hidden, (int Dimension, int Rank)[] Flats)
{
    public static Shape Read(ByteReader reader, int version, int scale)
    {
        int count = Number(reader, 1, 256);
        if (version == 1)
            return new Shape(96, 128, Table(count, _ => (96, 0)));
        int span = Number(reader, 96, Min(256, Axes.Of(scale).Length), multipleOf: 32);
        int hidden = Number(reader, 32, 256, multipleOf: 32);
        return new Shape(span, hidden, Table(count, flat =>
            (Number(reader, flat == 0 ? span : 2, span, multipleOf: 2), Number(reader, 2, 64, multipleOf: 2))));
    }

    public static int Number(ByteReader reader, int least, int most, int multipleOf = 1)
    {
        long number = reader.I32();
        RefuseIf(number < least || number > most || number % multipleOf != 0, "A dictionary's number is outside its range.");
        return (int)number;
    }
}
