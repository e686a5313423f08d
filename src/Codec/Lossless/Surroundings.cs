using System.Runtime.CompilerServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>The samples so far and the sizes of their errors, and the prediction and spread that follow from them.</summary>
internal sealed class Surroundings(TileSamples shape, int keptRows, Loan? loan)
{
    /// <summary>A spread has this many bits of fraction.</summary>
    public const int SpreadBits = 8;

    /// <summary>Samples are stored less this, so that sixteen bits fit a signed lane.</summary>
    public const int Middle = 1 << 15;

    private readonly int _maxPrediction = ((1 << shape.BitDepth) - 1) << Predictors.FractionBits;
    private readonly int _errorBits = ErrorBits(shape.BitDepth);

    public Canvas Samples { get; } = new(shape.Width, shape.Height, shape.Channels, keptRows, loan);

    public Canvas Errors { get; } = new(shape.Width, shape.Height, shape.Channels, keptRows, loan);

    /// <summary>The bits of fraction that an error keeps: four, if the samples leave room.</summary>
    public static int ErrorBits(int bitDepth) => Math.Min(4, 16 - bitDepth);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RecordSample(int cell, int value) => Samples.Cells[cell] = (short)(value - Middle);

    /// <summary>Gives the first pixel a grey neighbour on its left.</summary>
    public void Begin()
    {
        for (int cell = 0; cell < Samples.At(0, 0); cell++)
            RecordSample(cell, 1 << (shape.BitDepth - 1));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Predict(int pixel, ReadOnlySpan<short> weights) =>
        Math.Min(Math.Max(Samples.Weigh(pixel, weights) + (Middle << Predictors.FractionBits), 0), _maxPrediction);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Spread(int pixel, SpreadModel model) => (Errors.Weigh(pixel, model.Weights) + model.Floor) >> _errorBits;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void RecordError(int cell, int value, int prediction)
    {
        int error = Branchless.Abs((value << Predictors.FractionBits) - prediction);
        Errors.Cells[cell] = (short)Math.Min(error >> (Predictors.FractionBits - _errorBits), short.MaxValue);
    }

    public void EndRow(int y)
    {
        Samples.EndRow(y);
        Errors.EndRow(y);
    }
}
