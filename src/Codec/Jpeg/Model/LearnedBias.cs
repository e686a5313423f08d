using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>
/// How far the odds of one question have been wrong in this band. It catches what no training foresees, such as the gaps that an
/// earlier compression left among the levels.
/// </summary>
internal struct LearnedBias
{
    /// <summary>The table of probabilities has this many entries to an octave of odds, and this many octaves each way.</summary>
    public const int ShareSteps = 32, ShareReach = 16;

    public const int ShareCount = 2 * ShareReach * ShareSteps;

    // The bias moves as in Newton's method: by the error over the sum of the answers' variances, which is in 65,536ths.
    // The sum starts above zero, for trust in the model, and stops growing, so as to follow a picture that changes.
    private const int StartingTrust = 4 << Probability.Bits, MostTrust = 64 << Probability.Bits;

    // A bias is in 2^20ths of an octave. An error is raised by the bits that it has to spare before it is divided.
    private const int BiasBits = 20, SpareBits = 14;

    private int _bias, _variance;

    /// <summary>Codes an answer that is yes with odds of 2^(logOdds / 256), by the model.</summary>
    /// <returns>The answer less its probability, in 65,536ths, which is positive for yes.</returns>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Code<T>(ref T coder, ushort[] noShares, int logOdds, bool answer) where T : struct, ISymbolCoder
    {
        int index = ((logOdds + (_bias >> (BiasBits - 8))) >> 3) + ShareCount / 2;
        int noShare = noShares[(uint)index < ShareCount ? index : index < 0 ? 0 : ShareCount - 1];
        int error = noShare - ((coder.Bit(noShare, answer) ? 0 : 1) << Probability.Bits);
        if (_variance < MostTrust)
            _variance += noShare * (Probability.One - noShare) >> Probability.Bits;
        _bias += error << SpareBits >> (BitOperations.Log2((uint)(_variance + StartingTrust)) + SpareBits - BiasBits);
        return error;
    }
}
