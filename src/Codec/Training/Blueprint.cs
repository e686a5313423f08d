using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Training;

/// <summary>How many flats a new dictionary has, and how wide its spans and perceptrons are.</summary>
internal static class Blueprint
{
    // About what a flat takes once it is packed, with its share of the perceptrons.
    private const int FlatBytes = 11_000;

    // Under these sizes, the perceptrons are halved, and halved again.
    private const int Roomy = 2_000_000, Tight = 400_000;

    // The rank of a centre until the budget has spoken.
    private const int FirstRank = 48;

    /// <summary>The fewest bytes that a dictionary can be asked to fit in.</summary>
    public const int LeastSize = 250_000;

    /// <summary>By scale, shared out by how many blocks of each size there are to learn from.</summary>
    public static int[] Flats { get; set; } = [128, 88, 32, 8];

    public static int[] Spans { get; set; } = [96, 192, 192, 192];

    public static int Hidden { get; set; } = 128;

    /// <param name="parent">The shape of the dictionary that the training starts from, which is kept where it can be.</param>
    /// <param name="size">The most bytes that the dictionary may take.</param>
    public static DictionaryShape For(DictionaryContent? parent, long? size)
    {
        if (parent?.Shape.Version == DictionaryFile.LatestVersion && (size is null || size >= parent.Bytes.Length))
            return parent.Shape;
        double share = Math.Min((size - LeastSize / 2.0) / FlatBytes / Flats.Sum() ?? 1, 1);
        return new(DictionaryFile.LatestVersion, [.. Flats.Zip(Spans, (flats, wide) =>
        {
            int span = size < Roomy ? Spans[0] : wide, hidden = size < Tight ? Hidden / 4 : size < Roomy ? Hidden / 2 : Hidden;
            return new FamilyShape(span, hidden, [.. Enumerable.Repeat(new FlatShape(span, FirstRank), (int)Math.Ceiling(share * flats))]);
        })]);
    }
}
