using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Jpeg.Model;

/// <summary>Codes a band's coefficients as one chunk.</summary>
internal static class CoefficientCoder
{
    public static byte[] Encode(CoefficientPlane[] band, int effort, CancellationToken cancellation)
    {
        var coder = new RangeEncoder();
        Code(ref coder, band, cancellation);
        return coder.Finish();
    }

    /// <summary>Fills a band that arrives zeroed.</summary>
    public static void Decode(byte[] chunk, CoefficientPlane[] band, CancellationToken cancellation)
    {
        var coder = new RangeDecoder(chunk);
        Code(ref coder, band, cancellation);
    }

    private static void Code<T>(ref T coder, CoefficientPlane[] band, CancellationToken cancellation) where T : struct, ISymbolCoder
    {
        foreach (short[] values in band.Select(plane => plane.Values))
        {
            cancellation.ThrowIfCancellationRequested();
            var numbers = new AdaptiveNumber?[64 * 8];
            for (int i = 0; i < values.Length; i++)
            {
                int left = i < 64 ? 0 : values[i - 64], guess = i % 64 == 0 ? left : 0;
                AdaptiveNumber number = numbers[i % 64 * 8 + Math.Min(7, int.Log2(2 * Math.Abs(left - guess)))] ??= new();
                values[i] = (short)(guess + number.CodeSigned(ref coder, values[i] - guess));
            }
        }
    }
}
