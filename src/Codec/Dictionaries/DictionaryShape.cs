namespace OmegaK.Codec.Dictionaries;

/// <summary>The sizes of a flat's parts.</summary>
/// <param name="Dimension">The number of its basis vectors.</param>
/// <param name="Rank">The number of directions in which its centre can move, or 0 where it has a full map.</param>
internal readonly record struct FlatShape(int Dimension, int Rank);

/// <summary>The sizes of the parts for one size of square.</summary>
/// <param name="Span">The leading axes that its centres and bases lie in.</param>
/// <param name="Hidden">The width of its perceptrons.</param>
internal sealed record FamilyShape(int Span, int Hidden, FlatShape[] Flats);

/// <summary>The sizes of a dictionary's parts, and so the tools that its files are coded with.</summary>
/// <param name="Families">By scale.</param>
internal sealed record DictionaryShape(int Version, FamilyShape[] Families)
{
    public const int Scales = 4, MaxFlats = 256, MaxSpan = 256, MaxRank = 64;

    /// <summary>Spans and widths are multiples of this.</summary>
    public const int Unit = 32;

    /// <summary>The forecaster's outputs before the labels' odds.</summary>
    public const int Forecasts = 43;

    /// <summary>The inputs of a centre's map.</summary>
    public const int Predictors = 128;

    /// <summary>The probabilities that levels are coded under.</summary>
    public const int LevelDecisions = 1984;

    // Version 1 declares only how many flats it has.
    private const int FirstSpan = 96, FirstHidden = 128;

    /// <summary>The coordinates of a point, by scale.</summary>
    public static ReadOnlySpan<short> Axes => [192, 768, 1024, 1024];

    /// <summary>The inputs of a forecaster.</summary>
    public int Features => Version == 1 ? 160 : 184;

    public int SelectorInputs => Version == 1 ? 258 : 296;

    /// <summary>One for each flat, and from version 2 one for a split.</summary>
    public int SelectorOutputs(int scale) => Families[scale].Flats.Length + (Version == 1 ? 0 : 1);

    public static DictionaryShape Read(int version, DictionaryReader reader)
    {
        var families = new FamilyShape[Scales];
        for (int scale = 0; scale < Scales; scale++)
        {
            var flats = new FlatShape[reader.Count(1, MaxFlats, "flats")];
            flats.AsSpan().Fill(new(FirstSpan, 0));
            families[scale] = version == 1 ? new(FirstSpan, FirstHidden, flats) : ReadFamily(reader, scale, flats);
        }

        return new(version, families);
    }

    private static FamilyShape ReadFamily(DictionaryReader reader, int scale, FlatShape[] flats)
    {
        int span = reader.Count(FirstSpan, Math.Min((int)Axes[scale], MaxSpan), "axes in a span", Unit);
        int hidden = reader.Count(Unit, Perceptron.MaxHidden, "units in a perceptron", Unit);
        for (int label = 0; label < flats.Length; label++)
        {
            int dimension = reader.Count(label == FlatFamily.Plain ? span : 2, span, "dimensions", multiple: 2);
            flats[label] = new(dimension, reader.Count(2, MaxRank, "directions for a centre", multiple: 2));
        }

        return new(span, hidden, flats);
    }
}
