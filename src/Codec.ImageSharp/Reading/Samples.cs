using System.Buffers.Binary;
using System.Runtime.InteropServices;

namespace OmegaK.ImageSharp.Reading;

/// <summary>Samples as files pack them, to and from samples as a picture holds them.</summary>
internal static class Samples
{
    public static Span<ushort> Wide(Span<byte> samples) => MemoryMarshal.Cast<byte, ushort>(samples);

    /// <summary>The bytes that hold a row of packed samples.</summary>
    public static int PackedBytes(long count, int bits) => (int)((count * bits + 7) / 8);

    /// <summary>Gives a byte to each sample of 1, 2, 4 or 8 bits. The first sample is in the highest bits.</summary>
    public static void Unpack(ReadOnlySpan<byte> packed, int bits, Span<byte> samples)
    {
        int mask = (1 << bits) - 1;
        for (int i = 0, bit = 0; i < samples.Length; i++, bit += bits)
            samples[i] = (byte)((packed[bit >> 3] >> (8 - bits - (bit & 7))) & mask);
    }

    /// <summary>Turns 16-bit samples from a file's byte order to the machine's, or back.</summary>
    public static void Reorder(Span<byte> samples, bool bigEndian)
    {
        if (bigEndian == BitConverter.IsLittleEndian)
            BinaryPrimitives.ReverseEndianness(Wide(samples), Wide(samples));
    }

    /// <summary>The nearest value on a scale with another maximum.</summary>
    public static int Rescale(long value, long maximum, int newMaximum) => (int)((value * newMaximum + maximum / 2) / maximum);

    /// <summary>Divides alpha out of a premultiplied sample.</summary>
    public static int Unpremultiply(int sample, int alpha, int maximum) =>
        alpha == 0 ? 0 : Rescale(Math.Min(sample, alpha), alpha, maximum);

    public static int Get(ReadOnlySpan<byte> row, int index, int bitDepth) =>
        bitDepth == 8 ? row[index] : MemoryMarshal.Cast<byte, ushort>(row)[index];

    public static void Set(Span<byte> row, int index, int bitDepth, int value)
    {
        if (bitDepth == 8)
            row[index] = (byte)value;
        else
            Wide(row)[index] = (ushort)value;
    }
}
