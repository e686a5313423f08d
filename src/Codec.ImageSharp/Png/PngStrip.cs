using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.IO.Compression;
using OmegaK.Codec;
using OmegaK.ImageSharp.Kernels;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>
/// Some rows on their way into a PNG file. Each strip is deflated by itself and ends on a whole byte, so any thread can do it,
/// and the strips joined in order are one zlib stream.
/// </summary>
[SuppressMessage("Design", "CA1001", Justification = "A MemoryStream holds nothing but memory.")]
internal sealed class PngStrip(PictureInfo info, int mostRows)
{
    private const int HeaderLength = 2;
    private const uint AdlerModulus = 65521;

    // The row above the strip, then its own.
    private readonly byte[] _samples = new byte[(1 + mostRows) * info.RowBytes];
    private readonly MemoryStream _stream = new();
    private int _rows, _blocksEnd;

    /// <summary>The samples, a stream of up to twice as many bytes, and four more rows to filter with.</summary>
    public static long Bytes(PictureInfo info, int rows) => (3L * rows + 4) * info.RowBytes;

    /// <summary>Takes the next rows, which follow those of <paramref name="previous"/>. That may be this strip.</summary>
    public void Read(PictureReader source, int count, PngStrip? previous)
    {
        previous?.Row(previous._rows).CopyTo(Row(0));
        Span<byte> rows = _samples.AsSpan(info.RowBytes, (_rows = count) * info.RowBytes);
        source.ReadRows(rows);
        if (info.BitDepth == 16)
            Samples.Reorder(rows, bigEndian: true);
    }

    /// <summary>The Paeth filter leaves little but runs for deflate to find, and seeking those alone is much faster.</summary>
    public void Compress()
    {
        int length = info.RowBytes;
        byte[] row = PngFilters.NewRow(length), above = PngFilters.NewRow(length), residuals = PngFilters.NewRow(length);
        residuals[PngFilters.Margin - 1] = (byte)PngFilter.Paeth;
        Row(0).CopyTo(above.AsSpan(PngFilters.Margin));
        _stream.SetLength(0);
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using var deflater = new ZLibStream(_stream, options, leaveOpen: true);
        for (int y = 1; y <= _rows; y++, (row, above) = (above, row))
        {
            Row(y).CopyTo(row.AsSpan(PngFilters.Margin));
            PngFilters.ApplyPaeth(row, above, residuals, length, info.PixelBytes);
            deflater.Write(residuals, PngFilters.Margin - 1, length + 1);
        }
        deflater.Flush();
        _blocksEnd = (int)_stream.Length;
    }

    /// <summary>This strip's part of the joined stream, of which only the first has a header and only the last an end.</summary>
    /// <param name="checksum">The Adler-32 of the strips before this one, to which this one is added.</param>
    public ReadOnlySpan<byte> Part(bool isFirst, bool isLast, ref uint checksum)
    {
        Span<byte> whole = _stream.GetBuffer().AsSpan(0, (int)_stream.Length), trailer = whole[^sizeof(uint)..];
        uint own = BinaryPrimitives.ReadUInt32BigEndian(trailer);
        long carried = (checksum & 0xFFFF) + AdlerModulus - 1, length = _rows * (info.RowBytes + 1L);
        long sum = ((own & 0xFFFF) + carried) % AdlerModulus;
        long sumOfSums = ((own >> 16) + (checksum >> 16) + length * carried) % AdlerModulus;
        BinaryPrimitives.WriteUInt32BigEndian(trailer, checksum = (uint)((sumOfSums << 16) | sum));
        return whole[(isFirst ? 0 : HeaderLength)..(isLast ? whole.Length : _blocksEnd)];
    }

    private Span<byte> Row(int index) => _samples.AsSpan(index * info.RowBytes, info.RowBytes);
}
