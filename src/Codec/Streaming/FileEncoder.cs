using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Streaming;

/// <summary>Turns rows into a file, a band of tiles at a time.</summary>
internal static class FileEncoder
{
    public static EncodeResult Encode(
        PictureReader source, Stream destination, EncoderOptions options, CancellationToken cancellation)
    {
        PictureInfo info = source.Info;
        if (options.StripMetadata)
            info = info with { Metadata = info.Metadata with { Exif = default, Xmp = default } };
        var job = new Job(options.Threads, options.Progress, cancellation);
        var header = FileHeader.For(info, options.TileSide);
        var writer = new ContainerWriter(destination, header);
        TileGrid grid = header.Grid;
        var buffer = new Picture(info with { Height = Math.Min(info.Height, grid.BandHeight(job.Threads)) });
        for (int top = 0; top < info.Height; top += buffer.Info.Height)
        {
            Picture band = buffer.Rows(0, Math.Min(buffer.Info.Height, info.Height - top));
            source.ReadRows(band.Samples.Span);
            TileGrid tiles = grid with { Height = band.Info.Height };
            byte[][] chunks = new byte[tiles.Count][];
            job.For(chunks.Length, index =>
            {
                Rectangle area = tiles.Tile(index);
                chunks[index] = LosslessTile.Encode(TileSamples.Cut(band, area, ..), options.Effort, cancellation);
                job.Advance((double)area.Width * area.Height / info.Width / info.Height);
            });
            foreach (byte[] chunk in chunks)
                writer.WriteChunk(chunk);
        }

        job.Complete();
        return new EncodeResult { Bytes = writer.Length, Lossless = true };
    }
}
