using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes the symbols of one channel's fronts.</summary>
internal interface IFrontCoder
{
    void Code(Front front);
}

/// <summary>Codes symbols as <see cref="SampleCoder"/> does, by rows of logits that learn, but a front at a time.</summary>
/// <param name="decoder">Null in an encoder, as <paramref name="encoder"/> is in a decoder.</param>
internal sealed class MixedBins(SkewedCanvas canvas, int channel, AnsDecoder? decoder, AnsEncoder? encoder, Loan? loan = null)
    : IFrontCoder
{
    // The learning rate falls from the sum of these to the first, and is half way after so many fronts.
    private const int FinalRate = 4096, ExtraRate = 12288, HalfwayFronts = 512;

    // Odd, and near the golden section of the dither's range, so that any run of fronts covers that evenly.
    private const int DitherStep = 159;

    private static readonly short[] Prior = [.. SpreadLevel.Prior.Chunk(BinMixer.Symbols).SelectMany(Narrow)];

    private readonly BinMixer _mixer = new(Prior, loan);
    private readonly ClueKernel _clues = new(canvas, channel);
    private int _count;

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Code(Front front)
    {
        decoder?.Peek(front);
        _clues.Pick(_mixer);
        _mixer.Share(front, reads: decoder is not null);
        _mixer.Learn(front, (short)(FinalRate + ExtraRate * HalfwayFronts / (HalfwayFronts + _count)), DitherStep * _count++);
        decoder?.Advance(front);
        encoder?.Add(front);
        ClueKernel.NoteMisses(front);
    }

    private static short[] Narrow(int[] logits)
    {
        const int Lowest = -16 << SoftmaxKernel.FractionBits, Shift = SoftmaxKernel.FractionBits - BinMixer.FractionBits;
        int peak = logits.Max();
        return Array.ConvertAll(logits, logit => (short)(Math.Max(logit - peak, Lowest) >> Shift));
    }
}
