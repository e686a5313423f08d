namespace OmegaK.Reference;

/// <summary>The CRC-32 of PNG and zlib, a bit at a time.</summary>
internal static class Crc32
{
    private const long ReversedPolynomial = 0xEDB88320;

    public static long Of(ReadOnlySpan<byte> bytes)
    {
        long crc = uint.MaxValue;
        foreach (byte next in bytes)
        {
            crc ^= next;
            for (int bit = 0; bit < 8; bit++)
                crc = (crc >> 1) ^ ((crc & 1) * ReversedPolynomial);
        }
        return crc ^ uint.MaxValue;
    }
}
