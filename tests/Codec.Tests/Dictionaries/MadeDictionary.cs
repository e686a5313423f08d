using System.Runtime.InteropServices;
using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Tests.Dictionaries;

/// <summary>Dictionaries of version 2 whose weights are noise, laid out as docs/format-dictionary.md says.</summary>
internal static class MadeDictionary
{
    private const int AxisModel = 68, Restoration = 2 * (175 * 40 + 12 * 2 * 16 + 2 * 16);

    private static FamilyShape Small => new(96, 32, [new(96, 2), new(2, 16), new(18, 18)]);

    public static byte[] Body(FamilyShape? first = null, FamilyShape? others = null)
    {
        FamilyShape[] families = [first ?? Small, .. Enumerable.Repeat(others ?? Small, 3)];
        int[] shapes = [.. families.SelectMany(family => family.Flats.SelectMany(flat => new[] { flat.Dimension, flat.Rank })
            .Prepend(family.Hidden).Prepend(family.Span).Prepend(family.Flats.Length))];
        int signatures = 16 * families.Sum(family => family.Flats.Length);
        byte[] weights = new byte[2 * 1984 + 4 * signatures + families.Select(Length).Sum() + Restoration];
        new Random(1).NextBytes(weights);
        return [.. MemoryMarshal.AsBytes(shapes.AsSpan()), .. weights];
    }

    /// <summary>Sound blocks, and a restoration so strong that any sample which it reads wrongly shows.</summary>
    public static FlatDictionary WithNoisyRestoration()
    {
        byte[] body = FlatDictionary.Compact.Content.Body.ToArray();
        new Random(1).NextBytes(body.AsSpan(^Restoration));
        return Load(DictionaryFile.Plain(body));
    }

    public static FlatDictionary Load(byte[] file) => FlatDictionary.Load(new MemoryStream(file));

    private static int Length(FamilyShape family, int scale)
    {
        (int span, int hidden, FlatShape[] flats) = family;
        static int Up(int count, int unit) => (count + unit - 1) / unit * unit;
        static int Layer(int inputs, int outputs) => (8 + inputs) * outputs;
        int Perceptron(int inputs, int outputs) => Layer(inputs, hidden) + Layer(hidden, hidden) + Layer(hidden, Up(outputs, 32));
        int Flat(FlatShape flat, int label) => Layer(128, Up(flat.Rank, 16)) + Layer(flat.Rank, span)
            + (label == 0 ? 0 : flat.Dimension * span) + AxisModel * (1 + flat.Dimension);
        return Perceptron(184, 43 + flats.Length) + Perceptron(296, flats.Length + 1)
            + AxisModel * (DictionaryShape.Axes[scale] - span) + flats.Select(Flat).Sum();
    }
}
