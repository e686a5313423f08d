using System.Numerics;

namespace OmegaK.ImageSharp.Reading;

/// <summary>Little-endian pixels whose channels lie under masks, as in BMP and TGA.</summary>
internal sealed class BitFields(int pixelBytes, params uint[] masks)
{
    public int Channels => masks.Length;

    public int BitDepth { get; } = masks.Any(mask => BitOperations.PopCount(mask) > 8) ? 16 : 8;

    /// <summary>Red, green and blue where both formats put them by default: 5 bits each in two bytes, else 8.</summary>
    public static uint[] DefaultMasks(int pixelBytes) => pixelBytes == 2 ? [0x7C00, 0x03E0, 0x001F] : [0xFF0000, 0xFF00, 0xFF];

    /// <summary>Whether a mask's bits are all next to each other.</summary>
    public static bool IsRun(uint mask) =>
        mask == 0 || BitOperations.IsPow2((mask >> BitOperations.TrailingZeroCount(mask)) + 1L);

    public void Expand(ReadOnlySpan<byte> stored, Span<byte> row)
    {
        int maximum = (1 << BitDepth) - 1;
        for (int at = 0, count = row.Length / (BitDepth / 8); at < count; stored = stored[pixelBytes..])
        {
            uint pixel = 0;
            for (int i = 0; i < pixelBytes; i++)
                pixel |= (uint)stored[i] << (8 * i);
            foreach (uint mask in masks)
            {
                int shift = BitOperations.TrailingZeroCount(mask);
                (uint value, uint full) = ((pixel & mask) >> shift, mask >> shift);
                int sample = full == maximum || full == 0 ? (int)value : Samples.Rescale(value, full, maximum);
                Samples.Set(row, at++, BitDepth, sample);
            }
        }
    }
}
