using OmegaK.Codec.Dictionaries;

namespace OmegaK.Codec.Training;

/// <summary>How many flats a new dictionary has, and how wide its perceptrons are.</summary>
internal static class Blueprint
{
    /// <summary>The fewest bytes that a dictionary can be asked to fit in.</summary>
    public const int LeastSize = 250_000;

    // About what is taken, once packed, by a flat, by each unit of the perceptrons' width, and by all else. Few flats must each
    // serve many kinds of block, so they need nearly all their dimensions.
    private const int FlatBytes = 13_500, UnitBytes = 1_600, OtherBytes = 80_000;

    // Under these sizes, the perceptrons are halved, and halved again.
    private const int Hidden = 128, Roomy = 2_000_000, Tight = 400_000;

    // Twice the span for the larger squares makes a dictionary half as large again, and saved nothing in a short training.
    private const int Span = 96;

    // The rank of a centre until the budget has spoken.
    private const int FirstRank = 48;

    // By scale, shared out by how many blocks of each size there are to learn from.
    private static readonly int[] Flats = [128, 64, 22, 6];

    /// <param name="parent">The dictionary that the training starts from. Its shape is kept where it can be.</param>
    /// <param name="size">The most bytes that the dictionary may take.</param>
    public static DictionaryShape For(DictionaryContent? parent, long? size)
    {
        if (parent?.Shape.Version == DictionaryFile.LatestVersion && (size is null || size >= parent.Bytes.Length))
            return parent.Shape;
        int hidden = size < Tight ? Hidden / 4 : size < Roomy ? Hidden / 2 : Hidden;
        double share = Math.Min((double?)(size - OtherBytes - hidden * UnitBytes) / FlatBytes / Flats.Sum() ?? 1, 1);
        return new(DictionaryFile.LatestVersion, Array.ConvertAll(Flats, flats => new FamilyShape(
            Span, hidden, [.. Enumerable.Repeat(new FlatShape(Span, FirstRank), (int)Math.Ceiling(share * flats))])));
    }
}
