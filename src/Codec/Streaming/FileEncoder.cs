using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;
using OmegaK.Codec.Lossy;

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
        if (options.Target.Kind is not (TargetKind.Quality or TargetKind.Lossless))
            throw new OmkException($"the target {options.Target} is not supported yet");
        var job = new Job(options.Threads, options.Progress, cancellation);
        var header = FileHeader.For(info, options.TileSide);
        TileGrid grid = header.Grid;
        ContainerWriter? writer = null;
        LossyEncoder? encoder = null;
        var buffer = new Picture(info with { Height = Math.Min(info.Height, grid.BandHeight(job.Threads)) });
        for (int top = 0; top < info.Height; top += buffer.Info.Height)
        {
            Picture band = buffer.Rows(0, Math.Min(buffer.Info.Height, info.Height - top));
            source.ReadRows(band.Samples.Span);
            if (top == 0 && options.Target.Kind == TargetKind.Quality)
            {
                // The first strip, unlike the first band, is the same for any number of threads.
                Picture sample = band.Rows(0, Math.Min(band.Info.Height, grid.Side));
                double logStep = QualityScale.LogStep(options.Target.Value, options.ImpliedTune);
                encoder = LossySetup.Learn(sample, options, logStep, job.Quiet).EncoderAt(logStep);
                header = header with { Lossy = LossySetup.Write(encoder.Codebook) };
            }

            writer ??= new ContainerWriter(destination, header);
            double share = (double)band.Info.Height / info.Height;
            TileGrid tiles = grid with { Height = band.Info.Height };
            EncodedTile[]? colour = encoder?.Encode(band, grid.Side, job, share);
            byte[]?[] exact = new byte[tiles.Count][];
            job.For(colour is null || info.HasAlpha ? tiles.Count : 0, index =>
            {
                Rectangle area = tiles.Tile(index);
                exact[index] = LosslessTile.Encode(TileSamples.Cut(band, area, colour is null ? .. : ^1..), options.Effort, cancellation);
                if (colour is null)
                    job.Advance((double)area.Width * area.Height / info.Width / info.Height);
            });
            for (int index = 0; index < tiles.Count; index++)
            {
                if (colour is not null)
                    writer.WriteChunk(colour[index].Bytes);
                if (exact[index] is { } chunk)
                    writer.WriteChunk(chunk);
            }
        }

        job.Complete();
        return new EncodeResult { Bytes = writer!.Length, Lossless = encoder is null };
    }
}
