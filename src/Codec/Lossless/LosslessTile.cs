using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes a tile's samples exactly.</summary>
internal static class LosslessTile
{
    public static byte[] Encode(Planes planes)
    {
        var encoder = new RangeEncoder();
        Code(ref encoder, planes);
        return encoder.Finish();
    }

    public static void Decode(ReadOnlyMemory<byte> chunk, Planes planes)
    {
        var decoder = new RangeDecoder(chunk);
        Code(ref decoder, planes);
    }

    private static void Code<TCoder>(ref TCoder coder, Planes planes) where TCoder : struct, ISymbolCoder
    {
        for (int plane = 0; plane < planes.Count; plane++)
        {
            var residuals = new AdaptiveNumber();
            Span<ushort> samples = planes[plane];
            for (int i = 0; i < samples.Length; i++)
            {
                int guess = i == 0 ? 0 : samples[i - 1];
                samples[i] = (ushort)(guess + residuals.CodeSigned(ref coder, samples[i] - guess));
            }
        }
    }
}
