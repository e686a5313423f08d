using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Dictionaries;

/// <summary>One layer of the restoration network: 3×3 taps, from 16 channels to 16.</summary>
internal sealed class Convolution(DictionaryReader reader)
{
    public const int WeightOne = 1 << ConvolutionKernel.WeightBits;

    /// <summary>A condition of one times a bias of one is a sum of one.</summary>
    public const int ConditionOne = 256, BiasOne = (WeightOne << ConvolutionKernel.ValueBits) / ConditionOne;

    /// <summary>A layer's biases are a linear map of this many numbers about the file.</summary>
    public const int ConditionCount = 3;

    public const int MinLayers = 2, MaxLayers = 8;

    public Stored<int> Biases { get; } = reader.Take<int>(ConditionCount * ConvolutionKernel.Channels);

    /// <summary>By tap row, tap column, input and output.</summary>
    public Stored<short> Weights { get; } = reader.Take<short>(ConvolutionKernel.WeightCount);

    /// <summary>What each output's sum starts from, with the half that rounds it.</summary>
    public int[] StartsFor(ReadOnlySpan<int> conditions)
    {
        int[] starts = new int[ConvolutionKernel.Channels];
        for (int output = 0; output < ConvolutionKernel.Channels; output++)
        {
            starts[output] = 1 << (ConvolutionKernel.WeightBits - 1);
            for (int i = 0; i < ConditionCount; i++)
                starts[output] += Biases.Span[i * ConvolutionKernel.Channels + output] * conditions[i];
        }

        return starts;
    }
}
