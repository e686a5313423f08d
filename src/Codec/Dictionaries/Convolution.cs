using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Dictionaries;

/// <summary>One layer of the restoration network: 3×3 taps, from 16 channels to 16.</summary>
internal sealed class Convolution(DictionaryReader reader)
{
    public const int Channels = 16;
    public const int WeightCount = 9 * Channels * Channels;

    /// <summary>The fraction bits of a weight.</summary>
    public const int WeightBits = 11;

    public const int WeightOne = 1 << WeightBits;

    /// <summary>A bias of one, which a condition of 256 turns into a sum of one.</summary>
    public const int BiasOne = 1 << (WeightBits + ValueBits - 8);

    /// <summary>The fraction bits of a channel's value.</summary>
    public const int ValueBits = 9;

    /// <summary>A layer's biases are a linear map of this many numbers about the file.</summary>
    public const int ConditionCount = 3;

    public const int MinLayers = 2, MaxLayers = 8;

    public Stored<int> Biases { get; } = reader.Take<int>(ConditionCount * Channels);

    /// <summary>By tap row, tap column, input and output.</summary>
    public Stored<short> Weights { get; } = reader.Take<short>(WeightCount);

    /// <summary>One, the file's step and its tilt, in 256ths.</summary>
    public static int[] Conditions(LossyHeader header) =>
        [256, Math.Clamp(header.LogStep - 14 * Fixed.Octave, -3 * Fixed.Octave, 3 * Fixed.Octave) / 2,
            32 * header.Emphasis.LumaTilt];

    /// <summary>What each output's sum starts from, with the half that rounds it.</summary>
    public int[] StartsFor(LossyHeader header)
    {
        int[] starts = new int[Channels], conditions = Conditions(header);
        for (int output = 0; output < Channels; output++)
        {
            starts[output] = 1 << (WeightBits - 1);
            for (int i = 0; i < ConditionCount; i++)
                starts[output] += Biases.Span[i * Channels + output] * conditions[i];
        }

        return starts;
    }
}
