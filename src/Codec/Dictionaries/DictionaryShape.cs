namespace OmegaK.Codec.Dictionaries;

/// <summary>The sizes of a dictionary's parts.</summary>
/// <param name="Axes">The coordinates of a point, for each size of square.</param>
/// <param name="Features">The inputs of the forecaster.</param>
/// <param name="Forecasts">Its outputs before the labels' odds.</param>
/// <param name="Predictors">The inputs of a centre's map.</param>
/// <param name="SelectorInputs">The inputs of the selector.</param>
/// <param name="LevelDecisions">The probabilities that levels are coded under.</param>
internal sealed record DictionaryShape(
    IReadOnlyList<int> Axes, int Features, int Forecasts, int Predictors, int SelectorInputs, int LevelDecisions)
{
    public static DictionaryShape Version1 { get; } = new([192, 768, 1024, 1024], 160, 43, 128, 258, 1984);
}
