using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using OmegaK.Codec;
using OmegaK.ImageSharp.Kernels;
using OmegaK.ImageSharp.Metadata;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Writes PNG row by row. It holds everything that a picture can.</summary>
internal static class PngWriter
{
    private const int ChunkBytes = 1 << 16;

    public static void Write(PictureReader source, Stream output, Action<string> warn)
    {
        PictureInfo info = IccProfiles.DropUnsuitable(source.Info, warn);
        PngColour colour = info.Channels switch
        {
            1 => PngColour.Grey,
            2 => PngColour.GreyAlpha,
            3 => PngColour.Rgb,
            _ => PngColour.Rgba,
        };
        output.Write(PngHeader.Signature);
        WriteChunk(output, "IHDR", new PngHeader(info.Width, info.Height, info.BitDepth, colour, Interlaced: false).ToBytes());
        foreach ((string name, ReadOnlyMemory<byte> body) in PngMetadata.ToChunks(info.Metadata))
        {
            if (!body.IsEmpty)
                WriteChunk(output, name, body.Span);
        }
        WritePixels(source, output);
        WriteChunk(output, "IEND", []);
    }

    public static void WriteChunk(Stream output, string name, ReadOnlySpan<byte> body)
    {
        Span<byte> frame = stackalloc byte[8];
        BinaryPrimitives.WriteInt32BigEndian(frame, body.Length);
        Encoding.ASCII.GetBytes(name, frame[4..]);
        output.Write(frame);
        output.Write(body);
        BinaryPrimitives.WriteUInt32BigEndian(frame, PngChunks.Checksum(name, body));
        output.Write(frame[..4]);
    }

    private static void WritePixels(PictureReader source, Stream output)
    {
        PictureInfo info = source.Info;
        int length = info.RowBytes;
        (byte[] row, byte[] above, byte[] residuals) =
            (PngFilters.NewRow(length), PngFilters.NewRow(length), PngFilters.NewRow(length));
        residuals[PngFilters.Margin - 1] = (byte)PngFilter.Paeth;

        using var pending = new MemoryStream();
        var options = new ZLibCompressionOptions { CompressionStrategy = ZLibCompressionStrategy.RunLengthEncoding };
        using (var deflater = new ZLibStream(pending, options, leaveOpen: true))
        {
            for (int y = 0; y < info.Height; y++, (row, above) = (above, row))
            {
                Span<byte> samples = row.AsSpan(PngFilters.Margin, length);
                source.ReadRows(samples);
                if (info.BitDepth == 16)
                    Samples.Reorder(samples, bigEndian: true);
                PngFilters.ApplyPaeth(row, above, residuals, length, info.PixelBytes);
                deflater.Write(residuals, PngFilters.Margin - 1, length + 1);
                if (pending.Length >= ChunkBytes)
                    WriteData(pending, output);
            }
        }
        WriteData(pending, output);
    }

    private static void WriteData(MemoryStream pending, Stream output)
    {
        WriteChunk(output, "IDAT", pending.GetBuffer().AsSpan(0, (int)pending.Length));
        pending.SetLength(0);
    }
}
