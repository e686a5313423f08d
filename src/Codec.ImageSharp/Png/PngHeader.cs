using System.Buffers.Binary;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

internal enum PngColour
{
    Grey = 0,
    Rgb = 2,
    Indexed = 3,
    GreyAlpha = 4,
    Rgba = 6,
}

/// <summary>The IHDR chunk.</summary>
internal sealed record PngHeader(int Width, int Height, int Bits, PngColour Colour, bool Interlaced)
{
    private const int Length = 13;

    public static ReadOnlySpan<byte> Signature => [0x89, (byte)'P', (byte)'N', (byte)'G', 0x0D, 0x0A, 0x1A, 0x0A];

    public int StoredChannels => Colour switch { PngColour.GreyAlpha => 2, PngColour.Rgb => 3, PngColour.Rgba => 4, _ => 1 };

    /// <summary>How far back a filter finds the same sample of the pixel to the left.</summary>
    public int FilterStep => Samples.PackedBytes(StoredChannels, Bits);

    public static PngHeader Parse(ReadOnlySpan<byte> body, ByteSource source, ReadOptions options)
    {
        if (body.Length != Length || body[10] != 0 || body[11] != 0 || body[12] > 1)
            throw source.Damaged("its header is not valid");
        (int bits, var colour) = (body[8], (PngColour)body[9]);
        bool valid = colour switch
        {
            PngColour.Grey => bits is 1 or 2 or 4 or 8 or 16,
            PngColour.Indexed => bits is 1 or 2 or 4 or 8,
            PngColour.Rgb or PngColour.GreyAlpha or PngColour.Rgba => bits is 8 or 16,
            _ => false,
        };
        if (!valid)
            throw source.Damaged($"there is no colour type {body[9]} with {bits} bits");
        (int width, int height) = options.CheckSize(
            BinaryPrimitives.ReadUInt32BigEndian(body), BinaryPrimitives.ReadUInt32BigEndian(body[4..]));
        return new PngHeader(width, height, bits, colour, body[12] == 1);
    }

    public int StoredRowBytes(int width) => Samples.PackedBytes((long)width * StoredChannels, Bits);

    public byte[] ToBytes()
    {
        byte[] body = new byte[Length];
        BinaryPrimitives.WriteInt32BigEndian(body, Width);
        BinaryPrimitives.WriteInt32BigEndian(body.AsSpan(4), Height);
        (body[8], body[9], body[12]) = ((byte)Bits, (byte)Colour, Interlaced ? (byte)1 : (byte)0);
        return body;
    }
}
