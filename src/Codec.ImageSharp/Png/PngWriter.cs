using System.Buffers.Binary;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Png;

/// <summary>Writes PNG as the rows arrive, to the same bytes on any number of threads.</summary>
internal static class PngWriter
{
    // Large enough that starting deflate afresh costs nothing, and small enough to stay in the cache.
    private const int StripBytes = 1 << 18;
    private const int MostStrips = 64;

    private static readonly Capacity Holds = new("PNG")
    {
        Alpha = true,
        Deep = true,
        Profile = true,
        ColourChunks = true,
        Resolution = true,
        ExifAndXmp = true,
        Photoshop = true,
        Extras = extra => PngMetadata.ChunkOf(extra) is not null,
    };

    public static void Write(PictureReader source, Stream output, Action<Loss> warn, int threads = 1)
    {
        PictureInfo info = WriteStart(source.Info, output, warn);
        WritePixels(source, threads, part => WriteChunk(output, PngDataStream.First, part));
        WriteEnd(info, output);
    }

    /// <summary>Writes all that comes before the pixels, and returns the picture with the metadata that PNG holds.</summary>
    public static PictureInfo WriteStart(PictureInfo info, Stream output, Action<Loss> warn)
    {
        info = Holds.Fit(info, warn);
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
        WriteExtras(output, info.Metadata, followingPixels: false);
        return info;
    }

    public static void WriteEnd(PictureInfo info, Stream output)
    {
        WriteExtras(output, info.Metadata, followingPixels: true);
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

    private static void WriteExtras(Stream output, PictureMetadata metadata, bool followingPixels)
    {
        IEnumerable<Extra> extras = metadata.Extras.Where(extra => extra.FollowsPixels == followingPixels);
        foreach (Extra chunk in extras.Select(PngMetadata.ChunkOf).OfType<Extra>())
            WriteChunk(output, chunk.Name, chunk.Body.Span);
    }

    /// <summary>A few strips are read, compressed side by side, and written, until the rows run out.</summary>
    public static void WritePixels(PictureReader source, int threads, Action<ReadOnlySpan<byte>> write)
    {
        PictureInfo info = source.Info;
        int rows = Math.Clamp(StripBytes / info.RowBytes, 1, info.Height);
        int total = (info.Height + rows - 1) / rows;
        int atOnce = source.Memory.Fitting(Math.Min(threads == 1 ? 1 : 2 * threads, MostStrips), PngStrip.Bytes(info, rows));
        source.Memory.Take(Math.Min(atOnce, total) * PngStrip.Bytes(info, rows), "writing PNG");
        PngStrip[] strips = [.. Enumerable.Range(0, Math.Min(atOnce, total)).Select(_ => new PngStrip(info, rows))];
        var job = new Job(threads, progress: null, CancellationToken.None);
        PngStrip? previous = null;
        uint checksum = 1;
        for (int first = 0; first < total; first += atOnce)
        {
            int count = Math.Min(atOnce, total - first);
            for (int i = 0; i < count; previous = strips[i++])
                strips[i].Read(source, Math.Min(rows, info.Height - (first + i) * rows), previous);
            job.For(count, i => strips[i].Compress());
            for (int i = 0; i < count; i++)
                write(strips[i].Part(isFirst: first + i == 0, isLast: first + i == total - 1, ref checksum));
        }
    }
}
