using System.Runtime.Intrinsics;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Training;

/// <summary>One decision of the real encoder, to learn from. One that is no <see cref="BlockSample"/> is a split.</summary>
internal class Sample(Forecast forecast)
{
    /// <summary>The forecaster's inputs.</summary>
    public short[] Description { get; } = [.. forecast.Description.Inputs];

    /// <summary>Which signature stands for each of the two neighbours, or -1.</summary>
    public int[] Signatures { get; } = [.. forecast.Description.Signatures];

    /// <summary>Whether the encoder had flats to choose from.</summary>
    public required bool Chosen { get; set; }

    public required short[] SelectorInputs { get; init; }
}

/// <summary>A square that was coded whole. Sizes are in steps, and vectors cover the span of its flats.</summary>
internal sealed class BlockSample(Forecast forecast, int span) : Sample(forecast)
{
    public required int Label { get; set; }

    /// <summary>That of its flat, when it was coded.</summary>
    public required int Dimension { get; init; }

    /// <summary>The block along the DCT's axes, each in its own step.</summary>
    public float[] Point { get; } = new float[span];

    public float[] Predictors { get; } = new float[DictionaryShape.Predictors];

    /// <summary>What a hint of one adds to its predictor.</summary>
    public required float Amplitude { get; init; }

    /// <summary>The perceptron's hints, then its two angles, when the block was coded.</summary>
    public float[] HintsAndAngles { get; } = new float[Forecast.HintCount + 2];

    /// <summary>The emphasis's weight on each axis.</summary>
    public required float[] Weights { get; init; }

    /// <summary>The size of each level, in half steps.</summary>
    public required short[] HalfSteps { get; init; }

    /// <summary>The block's coordinates in the whole basis of its flat, once it has been placed.</summary>
    public float[] Coordinates { get; } = new float[span];

    /// <summary>How those change with each of the two angles.</summary>
    public float[][] TurnSlopes { get; } = [new float[span], new float[span]];

    /// <summary>The size that the model expects of each level, once the block has been learned from.</summary>
    public float[] Expected { get; } = new float[span];

    /// <summary>
    /// The share of each coordinate that is worth removing. A small one is all distortion, while a large one, or one that is
    /// expected to be large, costs only the logarithm of its size in bits.
    /// </summary>
    public static void Pull(ReadOnlySpan<float> coordinates, ReadOnlySpan<float> expected, Span<float> pulls)
    {
        ReadOnlySpan<Vector256<float>> y = FloatVector.Lanes(coordinates), size = FloatVector.Lanes(expected);
        Span<Vector256<float>> shares = FloatVector.Lanes(pulls);
        for (int i = 0; i < shares.Length; i++)
            shares[i] = Vector256<float>.One / (Vector256<float>.One + 2.5f * y[i] * y[i] + 12 * size[i] * size[i]);
    }
}
