using System.IO.Compression;
using OmegaK.Codec;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tiff;

internal enum TiffCompression
{
    None = 1,
    FaxRuns,
    Fax3,
    Fax4,
    Lzw,
    Jpeg = 7,
    Deflate,
    PackBits = 32773,
    OldDeflate = 32946,
}

/// <summary>Turns the bytes of a strip or tile into its packed rows.</summary>
internal sealed class TiffDecompressor
{
    private const int PackBitsMaxRatio = 64;

    private readonly ByteSource _source;
    private readonly TiffLayout _layout;
    private readonly TiffCompression _compression;
    private readonly bool _lowBitFirst;
    private readonly bool _faxHasModes;
    private readonly byte[] _jpegTables;

    public TiffDecompressor(TiffDirectory directory, TiffLayout layout, ByteSource source)
    {
        (_source, _layout) = (source, layout);
        _compression = (TiffCompression)directory.Number(TiffTag.Compression, 1);
        if (!Enum.IsDefined(_compression))
            throw source.Unsupported($"{NameOf((int)_compression)} compression");
        if (layout.Photometric == TiffPhotometric.YCbCr && (_compression != TiffCompression.Jpeg || layout.Planes > 1))
            throw source.Unsupported("YCbCr outside interleaved JPEG");
        if (IsFax && layout.Bits * layout.SamplesInPlane != 1)
            throw source.Damaged("fax compression holds one bit a pixel");
        if (_compression == TiffCompression.Jpeg && (layout.Bits != 8 || layout.SamplesInPlane > 4))
            throw source.Unsupported("JPEG compression of over 4 channels or 8 bits");

        _lowBitFirst = directory.Number(TiffTag.FillOrder, 1) == 2 && _compression != TiffCompression.Jpeg;
        _faxHasModes = (directory.Number(TiffTag.Group3Options, 0) & 1) == 1;
        _jpegTables = directory.Bytes(TiffTag.JpegTables);
        bool mayPredict = _compression is TiffCompression.Lzw or TiffCompression.Deflate or TiffCompression.OldDeflate;
        long predictor = mayPredict ? directory.Number(TiffTag.Predictor, 1) : 1;
        HoldsDifferences = predictor == 2;
        if (predictor > 2)
            throw source.Unsupported("a floating-point predictor");
    }

    /// <summary>Whether each sample is stored as its difference from the one to its left.</summary>
    public bool HoldsDifferences { get; }

    public bool IsStored => _compression == TiffCompression.None;

    private bool IsFax => _compression is TiffCompression.FaxRuns or TiffCompression.Fax3 or TiffCompression.Fax4;

    /// <summary>Refuses a segment that is too short for its rows under the best that its compression can do.</summary>
    public void CheckLength(long length, int rows)
    {
        long bytes = (long)rows * _layout.TileRowBytes;
        long least = _compression switch
        {
            TiffCompression.None => bytes,
            TiffCompression.PackBits => bytes / PackBitsMaxRatio,
            TiffCompression.Lzw => bytes / Lzw.MaxRatio,
            TiffCompression.Jpeg => (long)rows * _layout.TileWidth / (8 * JpegFrame.BlockLength),
            _ => IsFax ? rows / 8 : bytes / Deflate.MaxRatio,
        };
        if (length < Math.Max(1, least))
            throw _source.Damaged($"it has too little data for {_layout.Width}×{_layout.Height} pixels");
        if (bytes > Array.MaxLength)
            throw _source.Unsupported("a strip of over 2 GB");
    }

    /// <summary>The segment at the source's position. One that is not compressed is read only as far as its rows go.</summary>
    public byte[] Read(long length, int rows)
    {
        byte[] data = _source.ReadBytes(IsStored ? rows * _layout.TileRowBytes : length);
        if (_lowBitFirst)
            ReverseBits(data);
        if (IsStored)
            return data;
        byte[] packed = new byte[rows * _layout.TileRowBytes];
        bool whole = _compression switch
        {
            TiffCompression.PackBits => TryUnpackBits(data, packed),

            // Before TIFF 6, LZW was written as GIF has it, which its first code shows.
            TiffCompression.Lzw => Lzw.TryDecode(data, 8, tiff: data[0] != 0, packed),
            TiffCompression.Jpeg => TryDecodeJpeg(data, packed, rows),
            TiffCompression.Deflate or TiffCompression.OldDeflate => TryInflate(data, packed),
            _ => new FaxDecoder(data, _layout.TileWidth).TryDecode(_compression, _faxHasModes, packed),
        };
        return whole ? packed : throw _source.Undecodable();
    }

    private static string NameOf(int compression) => compression switch
    {
        6 => "old-style JPEG",
        34712 => "JPEG 2000",
        34925 => "LZMA",
        50000 => "Zstandard",
        50001 => "WebP",
        _ => $"type {compression}",
    };

    private static void ReverseBits(Span<byte> data)
    {
        ReadOnlySpan<byte> reversedHalf = [0, 8, 4, 12, 2, 10, 6, 14, 1, 9, 5, 13, 3, 11, 7, 15];
        foreach (ref byte value in data)
            value = (byte)(reversedHalf[value & 15] << 4 | reversedHalf[value >> 4]);
    }

    private static bool TryUnpackBits(ReadOnlySpan<byte> data, Span<byte> packed)
    {
        while (!packed.IsEmpty && data.Length >= 2)
        {
            int code = (sbyte)data[0];
            int count = code == sbyte.MinValue ? 0 : Math.Min(Math.Abs(code) + 1, packed.Length);
            int stored = code >= 0 ? count : Math.Min(count, 1);
            if (stored >= data.Length)
                return false;
            if (code >= 0)
                data.Slice(1, count).CopyTo(packed);
            else
                packed[..count].Fill(data[1]);
            data = data[(1 + stored)..];
            packed = packed[count..];
        }
        return packed.IsEmpty;
    }

    private bool TryInflate(byte[] data, byte[] packed)
    {
        using var inflater = new ZLibStream(new MemoryStream(data), CompressionMode.Decompress);
        bool whole = Deflate.Read(inflater, packed, _source) == packed.Length;

        // One more read reaches the checksum.
        Deflate.Read(inflater, stackalloc byte[1], _source);
        return whole;
    }

    /// <summary>The shared tables are a JPEG stream of their own, so their end marker is left out.</summary>
    private bool TryDecodeJpeg(byte[] data, byte[] packed, int rows)
    {
        ByteSource stream = _source.Part([.. _jpegTables.AsSpan(0, Math.Max(0, _jpegTables.Length - 2)), .. data]);
        using PictureReader jpeg = JpegReader.OpenEmbedded(stream, new(), _layout.Photometric == TiffPhotometric.YCbCr);
        if (jpeg.Info.Width != _layout.TileWidth || jpeg.Info.Channels != _layout.SamplesInPlane || jpeg.Info.Height < rows)
            return false;
        jpeg.ReadRows(packed);
        return true;
    }
}
