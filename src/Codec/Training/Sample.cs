using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Training;

/// <summary>One decision of the real encoder, to learn from.</summary>
/// <param name="description">The perceptron's inputs.</param>
/// <param name="signatures">Which signature stands for each of the two neighbours, or -1.</param>
internal class Sample(short[] description, int[] signatures)
{
    public short[] Description => description;

    public int[] Signatures => signatures;
}

/// <summary>A square that was coded whole. Sizes are in steps.</summary>
internal sealed class BlockSample(short[] description, int[] signatures) : Sample(description, signatures)
{
    public required int Label { get; set; }

    /// <summary>Whether the encoder had flats to choose from.</summary>
    public required bool Chosen { get; set; }

    public required short[] SelectorInputs { get; init; }

    public required float[] Predictors { get; init; }

    /// <summary>What a hint of one adds to its predictor.</summary>
    public required float Amplitude { get; init; }

    /// <summary>The perceptron's hints, then its two angles, when the block was coded.</summary>
    public required float[] HintsAndAngles { get; init; }

    /// <summary>The block's coordinates in its flat, before quantising.</summary>
    public required float[] Coordinates { get; init; }

    /// <summary>How the coordinates change with each of the two angles.</summary>
    public required float[][] TurnSlopes { get; init; }

    /// <summary>The emphasis's weight on each axis.</summary>
    public required float[] Weights { get; init; }

    /// <summary>The size of each level, in half steps.</summary>
    public required short[] HalfSteps { get; init; }

    /// <summary>The size that the model expects of each level, once the block has been learned from.</summary>
    public float[] Expected { get; } = new float[StoredFlat.Head];

    /// <summary>
    /// The share of a coordinate that is worth removing. A small one is all distortion, while a large one, or one that is
    /// expected to be large, costs only the logarithm of its size in bits.
    /// </summary>
    public static float Pull(float coordinate, float expected) =>
        1 / (1 + 2.5f * coordinate * coordinate + 12 * expected * expected);

    public static int HintsAndAnglesCount => Forecast.HintCount + 2;
}
