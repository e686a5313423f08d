using System.IO.Compression;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Kernels;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>
/// Reads PNG with two rows in memory. An interlaced file is the exception: it has no row until its last passes.
/// </summary>
internal sealed class PngReader : RowReader
{
    /// <summary>Adam7: the first pixel of each pass, and its steps.</summary>
    private static readonly (int Left, int Top, int Across, int Down)[] Passes =
        [(0, 0, 8, 8), (4, 0, 8, 8), (0, 4, 4, 8), (2, 0, 4, 4), (0, 2, 2, 4), (1, 0, 2, 2), (0, 1, 1, 2)];

    private readonly ByteSource _source;
    private readonly PngHeader _header;
    private readonly PngPixels _pixels;
    private readonly PngDataStream _data;
    private readonly ZLibStream _inflater;
    private byte[] _row;
    private byte[] _above;
    private Picture? _deinterlaced;

    private PngReader(ByteSource source, PngHeader header, PngPixels pixels, string name) : base(pixels.Info)
    {
        (_source, _header, _pixels) = (source, header, pixels);
        _data = new PngDataStream(source, name);
        _inflater = new ZLibStream(_data, CompressionMode.Decompress);
        source.Memory.Take(2L * header.StoredRowBytes(header.Width), "the PNG's rows");
        _row = PngFilters.NewRow(header.StoredRowBytes(header.Width));
        _above = PngFilters.NewRow(header.StoredRowBytes(header.Width));
    }

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var chunks = new PngChunks(source, options);
        return Open(source, chunks, chunks.Header, PngDataStream.First, chunks.DataStart, chunks.DataBytes);
    }

    /// <summary>Opens the pixels in a run of chunks of one name: those of the still picture, or of a frame.</summary>
    public static PictureReader Open(ByteSource source, PngChunks chunks, PngHeader header, string name, long start, long bytes)
    {
        if ((long)header.StoredRowBytes(header.Width) * header.Height / Deflate.MaxRatio > bytes)
            throw source.Damaged($"it has too little data for {header.Width}×{header.Height} pixels");
        (source.Position, source.BigEndian) = (start, true);
        return new PngReader(source, header, new PngPixels(chunks, header), name);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        if (_header.Interlaced)
            (_deinterlaced ??= Deinterlace()).Row(y).CopyTo(row);
        else
            _pixels.Expand(NextStoredRow(Info.Width), row);
        if (y == Info.Height - 1)
            CheckEnd();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _inflater.Dispose();
        base.Dispose(disposing);
    }

    private ReadOnlySpan<byte> NextStoredRow(int width)
    {
        (_row, _above) = (_above, _row);
        int length = _header.StoredRowBytes(width);

        // The filter's number is inflated with its row, into the margin, which must then be zero again.
        Span<byte> filtered = _row.AsSpan(PngFilters.Margin - 1, length + 1);
        if (Deflate.Read(_inflater, filtered, _source) < filtered.Length)
            throw _source.Damaged("its pixel data ends early");
        var filter = (PngFilter)filtered[0];
        filtered[0] = 0;
        if (filter > PngFilter.Paeth)
            throw _source.Damaged("a row has an unknown filter");
        PngFilters.Undo(filter, _row, _above, length, _header.FilterStep);
        return filtered[1..];
    }

    private Picture Deinterlace()
    {
        var picture = Picture.Allocate(Info, _source.Memory, "the interlaced picture");
        int pixelBytes = Info.PixelBytes;
        byte[] pixels = new byte[Info.RowBytes];
        foreach ((int left, int top, int across, int down) in Passes)
        {
            int width = (Info.Width - left + across - 1) / across;
            Array.Clear(_row);
            for (int y = top; y < Info.Height && width > 0; y += down)
            {
                _pixels.Expand(NextStoredRow(width), pixels.AsSpan(0, width * pixelBytes));
                Span<byte> row = picture.Row(y);
                for (int i = 0; i < width; i++)
                    pixels.AsSpan(i * pixelBytes, pixelBytes).CopyTo(row[((left + i * across) * pixelBytes)..]);
            }
        }
        return picture;
    }

    /// <summary>Reads on, so that zlib's checksum and those of the last chunks are checked.</summary>
    private void CheckEnd()
    {
        Deflate.Read(_inflater, stackalloc byte[1], _source);
        _data.CopyTo(Stream.Null);
    }
}
