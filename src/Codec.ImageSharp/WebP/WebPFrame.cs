using System.Buffers.Binary;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using SixLabors.ImageSharp.Formats.Webp;

namespace OmegaK.ImageSharp.WebP;

/// <summary>One still image of a WebP file: a lossless bitstream, or a lossy one with perhaps an alpha chunk beside it.</summary>
internal sealed class WebPFrame
{
    public const string Lossy = "VP8 ", Lossless = "VP8L";

    private const byte LosslessSignature = 0x2F;
    private const int SideBits = 14, SideMask = (1 << SideBits) - 1;

    private readonly ByteSource _source;
    private readonly string _kind;
    private readonly byte[] _bitstream;
    private readonly byte[] _alpha;

    public WebPFrame(ByteSource source, string kind, byte[] bitstream, byte[] alpha)
    {
        (_source, _kind, _bitstream, _alpha) = (source, kind, bitstream, kind == Lossy ? alpha : []);
        if (kind == Lossless && bitstream is [LosslessSignature, _, _, _, _, ..])
        {
            int fields = BinaryPrimitives.ReadInt32LittleEndian(bitstream.AsSpan(1));
            (Width, Height) = ((fields & SideMask) + 1, (fields >> SideBits & SideMask) + 1);
            HasAlpha = (fields >> 2 * SideBits & 1) == 1;
        }
        else if (kind == Lossy && bitstream is [_, _, _, 0x9D, 0x01, 0x2A, _, _, _, _, ..])
        {
            int fields = BinaryPrimitives.ReadInt32LittleEndian(bitstream.AsSpan(6));
            (Width, Height, HasAlpha) = (fields & SideMask, fields >> 16 & SideMask, alpha.Length > 0);

            // The modes of each 16×16 block take over two bits. ImageSharp would read on past the end, as zeros.
            if (2 * ((Width + 15) / 16) * ((Height + 15) / 16) > 8L * bitstream.Length)
                throw source.Damaged($"it has too little data for {Width}×{Height} pixels");
        }
        else
        {
            throw source.Damaged("its image has no valid header");
        }
    }

    public int Width { get; }

    public int Height { get; }

    public bool HasAlpha { get; }

    /// <summary>The image as RGBA.</summary>
    public Picture Decode()
    {
        Picture picture = Decode(_kind, _bitstream);
        if (_alpha.Length > 0)
        {
            Span<byte> alpha = DecodeAlpha();
            Span<byte> samples = picture.Samples.Span;
            for (int i = 0; i < alpha.Length; i++)
                samples[4 * i + 3] = alpha[i];
        }
        return picture;
    }

    private Picture Decode(string kind, byte[] bitstream)
    {
        using var file = new MemoryStream();
        Riff.Write(file, (kind, bitstream));
        return ImageSharpCoders.TryDecode(file.ToArray(), new WebpDecoder()) ?? throw _source.Undecodable();
    }

    /// <summary>ImageSharp 2 misreads some alpha chunks, so theirs is decoded as the lossless image that it is.</summary>
    private Span<byte> DecodeAlpha()
    {
        (int compression, int filter) = (_alpha[0] & 3, _alpha[0] >> 2 & 3);
        if (compression > 1 || (compression == 0 && _alpha.Length <= Width * Height))
            throw _source.Damaged("its alpha is not valid");
        Span<byte> alpha = compression == 0 ? _alpha.AsSpan(1, Width * Height) : DecodeGreen(_alpha.AsSpan(1));
        for (int i = 1; filter > 0 && i < alpha.Length; i++)
        {
            alpha[i] += i < Width ? alpha[i - 1] : i % Width == 0 ? alpha[i - Width] : filter switch
            {
                1 => alpha[i - 1],
                2 => alpha[i - Width],
                _ => (byte)Math.Clamp(alpha[i - 1] + alpha[i - Width] - alpha[i - Width - 1], 0, byte.MaxValue),
            };
        }
        return alpha;
    }

    private byte[] DecodeGreen(ReadOnlySpan<byte> headless)
    {
        byte[] bitstream = [LosslessSignature, 0, 0, 0, 0, .. headless];
        BinaryPrimitives.WriteInt32LittleEndian(bitstream.AsSpan(1), (Width - 1) | (Height - 1) << SideBits);
        ReadOnlySpan<byte> samples = Decode(Lossless, bitstream).Samples.Span;
        byte[] green = new byte[Width * Height];
        for (int i = 0; i < green.Length; i++)
            green[i] = samples[4 * i + 1];
        return green;
    }
}
