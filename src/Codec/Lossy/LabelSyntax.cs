using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy;

/// <summary>Codes whether a square is split, and if not, which flat it lies on.</summary>
internal sealed class LabelSyntax
{
    // The forecast's odds of a split pick one of these adaptive bits, half an octave apart.
    private const int SplitContexts = 32, SplitSpacing = Fixed.Octave / 2, SplitConfidence = 62;

    private readonly AdaptiveBit[] _splits = new AdaptiveBit[SplitContexts];

    public LabelSyntax()
    {
        for (int context = 0; context < SplitContexts; context++)
            _splits[context] = new AdaptiveBit(WholeShare(context), SplitConfidence);
    }

    /// <summary>What the split flag costs before any adaptation.</summary>
    public static float SplitBits(Forecast forecast, bool split)
    {
        int whole = WholeShare(SplitContext(forecast));
        return Probability.Bits - MathF.Log2(split ? Probability.One - whole : whole);
    }

    public static float LabelBits(Forecast forecast, int label) =>
        Probability.Bits - MathF.Log2(forecast.LabelBounds[label] - (label == 0 ? 0 : forecast.LabelBounds[label - 1]));

    public static int CodeLabel<TCoder>(ref TCoder coder, Forecast forecast, int label) where TCoder : struct, ISymbolCoder =>
        coder.Symbol(forecast.LabelBounds, label);

    public bool CodeSplit<TCoder>(ref TCoder coder, Forecast forecast, bool split) where TCoder : struct, ISymbolCoder =>
        _splits[SplitContext(forecast)].Code(ref coder, split);

    private static int SplitContext(Forecast forecast) =>
        Math.Clamp(forecast.SplitOdds + SplitContexts / 2 * SplitSpacing, 0, SplitContexts * SplitSpacing - 1) / SplitSpacing;

    private static int WholeShare(int context)
    {
        const int OddsBits = 14, EvenOdds = 1 << OddsBits;
        int odds = Fixed.Exp2(OddsBits * Fixed.Octave + (context - SplitContexts / 2) * SplitSpacing + SplitSpacing / 2);
        return Probability.One * EvenOdds / (EvenOdds + odds);
    }
}
