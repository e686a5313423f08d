using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>Makes up the body of a dictionary of version 2. Each list of numbers is noise, or at its limits.</summary>
/// <param name="steady">
/// Whether every level has the context 63, and every split and label the odds 0, so that a stream can be written blind.
/// </param>
internal sealed class ExtremeDictionary(Random random, bool steady)
{
    /// <summary>The forecaster's first output that gives odds.</summary>
    private const int FirstOdds = 42;

    private readonly List<byte> body = [];

    /// <summary>A shape of a few flats, whose numbers are mostly at the ends of their ranges.</summary>
    public static Shape AnyShape(Random random, int scale)
    {
        int Between(int least, int most, int unit) =>
            random.GetItems([least, most, unit * random.Next(least / unit, most / unit + 1)], 1)[0];
        int span = Between(96, scale == 0 ? 192 : 256, 32);
        (int, int) Flat(int number) => (number == 0 ? span : Between(2, span, 2), Between(2, 64, 2));
        return new Shape(span, Between(32, 256, 32), Arithmetic.Table(random.Next(1, 5), Flat));
    }

    public byte[] Body(Shape[] shapes)
    {
        foreach (Shape shape in shapes)
        {
            int[] sizes = [.. shape.Flats.SelectMany(flat => new[] { flat.Dimension, flat.Rank })];
            Array.ForEach([shape.Flats.Length, shape.Span, shape.Hidden, .. sizes], size => body.AddRange(Parts.Word(size)));
        }

        // Low shares of zero make levels large, and blocks long.
        ZeroShares(1792, random.Next(2) == 0 ? 65536 : 20_000);
        ZeroShares(192, random.Next(4) == 0 ? 65536 : 1000);
        for (int scale = 0; scale < shapes.Length; scale++)
            Family(shapes[scale], scale, shapes.Sum(shape => shape.Flats.Length));
        for (int set = 0; set < 2; set++)
        {
            Numbers(StoredDictionary.FilterBytes, 1);
            Numbers(StoredDictionary.RampBytes, 1);
            Numbers(StoredDictionary.PullBytes, 1);
        }
        return [.. body];
    }

    private void ZeroShares(int count, int limit)
    {
        for (int i = 0; i < count; i++)
            body.AddRange(BitConverter.GetBytes((ushort)random.Next(limit)));
    }

    private void Family(Shape shape, int scale, int allFlats)
    {
        Perceptron(184, shape.Hidden, 43 + shape.Flats.Length);
        Numbers(16 * allFlats, 1);
        Perceptron(296, shape.Hidden, shape.Flats.Length + 1);
        AxisModels(Axes.Of(scale).Length - shape.Span);
        foreach ((int number, (int dimension, int rank)) in shape.Flats.Index())
        {
            Layer(128, 16 * Arithmetic.DivideUp(rank, 16));
            Layer(rank, shape.Span);
            Numbers(number == 0 ? 0 : dimension * shape.Span, 1);
            AxisModels(1 + dimension);
        }
    }

    private void Perceptron(int inputs, int hidden, int outputs)
    {
        Layer(inputs, hidden);
        Layer(hidden, hidden);

        // Extreme odds make every split and label the same, so most perceptrons have none.
        bool hasOdds = !steady && random.Next(4) == 0;
        Layer(hidden, 32 * Arithmetic.DivideUp(outputs, 32), zeroFrom: hasOdds ? int.MaxValue : FirstOdds);
    }

    private void Layer(int inputs, int outputs, int zeroFrom = int.MaxValue)
    {
        int live = Math.Min(outputs, zeroFrom);
        for (int list = 0; list < 2; list++)
        {
            Numbers(live, sizeof(int));
            body.AddRange(new byte[sizeof(int) * (outputs - live)]);
        }
        Numbers(inputs * outputs, 1);
    }

    /// <summary>A few models in turn, which keeps the body quick to make, and small to store.</summary>
    private void AxisModels(int count)
    {
        byte[] Offset() => BitConverter.GetBytes(
            steady ? short.MaxValue : random.GetItems([short.MinValue, short.MaxValue, (short)random.Next(-7000, 0)], 1)[0]);
        byte[] Sixteen() => random.Next(4) == 0 ? [.. Enumerable.Repeat(byte.MaxValue, 16)] : Noise(16);
        byte[] Weights() => steady ? new byte[16] : Sixteen();
        byte[][] models = Arithmetic.Table<byte[]>(7, _ =>
            [.. Weights(), .. Weights(), .. Sixteen(), .. Sixteen(), .. Offset(), .. Offset()]);
        for (int i = 0; i < count; i++)
            body.AddRange(models[i % models.Length]);
    }

    /// <summary>Signed numbers of so many bytes each: all the least, all the most, either, or noise of one size.</summary>
    private void Numbers(int count, int bytes)
    {
        long limit = 1L << (8 * bytes - 1), size = 1L << random.Next(8 * bytes);
        int style = random.Next(6);
        for (int i = 0; i < count; i++)
        {
            long number = style switch
            {
                0 => -limit,
                1 => limit - 1,
                2 => random.Next(2) == 0 ? -limit : limit - 1,
                _ => (long)((2 * random.NextDouble() - 1) * size),
            };
            for (int place = 0; place < bytes; place++)
                body.Add((byte)(number >> (8 * place)));
        }
    }

    private byte[] Noise(int count)
    {
        byte[] noise = new byte[count];
        random.NextBytes(noise);
        return noise;
    }
}
