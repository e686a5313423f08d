using System.Buffers.Binary;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.WebP.Lossless;
using SixLabors.ImageSharp.Formats.Webp;

namespace OmegaK.ImageSharp.WebP;

/// <summary>One still image of a WebP file: a lossless bitstream, or a lossy one with perhaps an alpha chunk beside it.</summary>
internal sealed class WebPFrame
{
    public const string Lossy = "VP8 ", Lossless = "VP8L";
    public const int LosslessHeaderBytes = 5;

    private const byte LosslessSignature = 0x2F;
    private const int SideBits = 14, SideMask = (1 << SideBits) - 1;

    private readonly ByteSource _source;
    private readonly string _kind;
    private readonly byte[] _bitstream;
    private readonly byte[] _alpha;
    private LosslessRows? _lossless;
    private RowsOf? _lossy;
    private WebPAlpha? _alphaRows;

    public WebPFrame(ByteSource source, string kind, byte[] bitstream, byte[] alpha)
    {
        (_source, _kind, _bitstream, _alpha) = (source, kind, bitstream, kind == Lossy ? alpha : []);
        source.Memory.Take((long)bitstream.Length + alpha.Length, "the WebP's data");

        // The header's last three bits are a version, which must be zero.
        if (kind == Lossless && bitstream is [LosslessSignature, _, _, _, < 0x20, ..])
        {
            int fields = BinaryPrimitives.ReadInt32LittleEndian(bitstream.AsSpan(1));
            (Width, Height) = ((fields & SideMask) + 1, (fields >> SideBits & SideMask) + 1);
            HasAlpha = ClaimsAlpha(bitstream);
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

    /// <summary>Whether the header of a lossless bitstream has the bit for alpha, which follows the sides.</summary>
    public static bool ClaimsAlpha(ReadOnlySpan<byte> bitstream) => bitstream.Length >= LosslessHeaderBytes
        && (BinaryPrimitives.ReadInt32LittleEndian(bitstream[1..]) >> 2 * SideBits & 1) == 1;

    /// <summary>Fills the next row with RGBA.</summary>
    public void ReadRow(int y, Span<byte> rgba)
    {
        if (_kind == Lossy)
        {
            (_lossy ??= DecodeLossy())(y).CopyTo(rgba);
            if (_alpha.Length > 0)
                (_alphaRows ??= new(_source, _alpha, Width, Height)).ReadRow(y, rgba);
            return;
        }
        _lossless ??= new(new WebPBits(_source, _bitstream, LosslessHeaderBytes), Width, Height);
        ReadOnlySpan<uint> argb = _lossless.Next();
        for (int x = 0; x < argb.Length; x++)
            BinaryPrimitives.WriteUInt32BigEndian(rgba[(4 * x)..], uint.RotateLeft(argb[x], 8));
    }

    /// <summary>ImageSharp 2 misreads some alpha chunks, so it is given the colour alone.</summary>
    private RowsOf DecodeLossy()
    {
        // It holds the picture up to three times over, and the bitstream is copied as often on its way there.
        _source.Memory.Take(12L * Width * Height + 3L * _bitstream.Length, "the WebP's pixels");
        using var file = new MemoryStream();
        Riff.Write(file, (Lossy, _bitstream));
        return ImageSharpCoders.TryDecode(file.ToArray(), new WebpDecoder()) ?? throw _source.Undecodable();
    }
}
