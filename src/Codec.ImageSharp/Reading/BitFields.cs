using System.Buffers.Binary;
using System.Numerics;
using OmegaK.Codec;

namespace OmegaK.ImageSharp.Reading;

/// <summary>Little-endian pixels whose channels lie under masks, as in BMP and TGA.</summary>
internal sealed class BitFields(int pixelBytes, params uint[] masks)
{
    public static Loss LostSpareByte =>
        new("the fourth byte of each pixel varies, but the file does not call it alpha; it was dropped", "alpha");

    public int Channels => masks.Length;

    public int BitDepth { get; } = masks.Any(mask => BitOperations.PopCount(mask) > 8) ? 16 : 8;

    /// <summary>Red, green and blue where both formats put them by default: 5 bits each in two bytes, else 8.</summary>
    public static uint[] DefaultMasks(int pixelBytes) => pixelBytes == 2 ? [0x7C00, 0x03E0, 0x001F] : [0xFF0000, 0xFF00, 0xFF];

    /// <summary>Whether a mask's bits are all next to each other.</summary>
    public static bool IsRun(uint mask) =>
        mask == 0 || BitOperations.IsPow2((mask >> BitOperations.TrailingZeroCount(mask)) + 1L);

    /// <summary>Whether pixels of four bytes have one outside the masks that is more than filling: all 0, or all 255.</summary>
    public bool UsesSpareByte(IEnumerable<byte[]> rows)
    {
        uint spare = ~masks.Aggregate((a, b) => a | b), any = 0, all = spare;
        foreach (byte[] row in BitOperations.PopCount(spare) >= 8 ? rows : [])
        {
            for (int at = 0; at < row.Length; at += sizeof(uint))
            {
                uint bits = BinaryPrimitives.ReadUInt32LittleEndian(row.AsSpan(at)) & spare;
                (any, all) = (any | bits, all & bits);
            }
        }
        return any != 0 && all != spare;
    }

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
