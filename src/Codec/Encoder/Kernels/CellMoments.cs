using System.Runtime.Intrinsics;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>Moments of an 8×8 cell's samples.</summary>
/// <param name="Mean">Their mean.</param>
/// <param name="MeanSquare">The mean of their squares.</param>
/// <param name="CoarseMeanSquare">The same for the means of its four quarters.</param>
internal readonly record struct CellMoments(float Mean, float MeanSquare, float CoarseMeanSquare)
{
    public static CellMoments Of(ReadOnlySpan<short> samples, int stride)
    {
        const int Half = Square.MinSide / 2, Quarter = Half * Half;
        Vector128<float> squares = default;
        float sum = 0, coarse = 0;
        for (int top = 0; top < Square.MinSide; top += Half)
        {
            Vector128<int> lefts = default, rights = default;
            for (int y = top; y < top + Half; y++)
            {
                (Vector128<int> left, Vector128<int> right) = Vector128.Widen(Vector128.Create(samples[(y * stride)..]));
                (lefts, rights) = (lefts + left, rights + right);
                squares += Vector128.ConvertToSingle(left * left + right * right);
            }

            (float leftMean, float rightMean) = ((float)Vector128.Sum(lefts) / Quarter, (float)Vector128.Sum(rights) / Quarter);
            (sum, coarse) = (sum + leftMean + rightMean, coarse + leftMean * leftMean + rightMean * rightMean);
        }

        return new(sum / 4, Vector128.Sum(squares) / (4 * Quarter), coarse / 4);
    }
}
