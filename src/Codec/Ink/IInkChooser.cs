namespace OmegaK.Codec.Ink;

/// <summary>Answers the questions that <see cref="InkCoder"/> asks of each pixel, knowing what each answer costs.</summary>
internal interface IInkChooser
{
    InkPalette Palette { get; }

    /// <summary>Whether some pixels in a row all take one ink. A pixel's index counts along the rows.</summary>
    bool AllTake(int first, int count, int ink);

    /// <summary>The first question of any other pixel: whether it takes a guess.</summary>
    bool Takes(int pixel, int guess, int zeroShare);

    /// <summary>Whether a pixel that did not is under the high one of two branches.</summary>
    bool GoesHigh(InkNode low, InkNode high, int zeroShare);
}
