using System.Drawing;
using System.Runtime.ExceptionServices;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Decodes a repacked file: to a region of its upright pixels, from the bands that it needs, or to its JPEG.</summary>
internal sealed class RepackedDecoder : PictureReader
{
    private readonly PictureReader _upright;
    private readonly Job _job;
    private ExceptionDispatchInfo? _failure;
    private long _unread;

    private RepackedDecoder(PictureInfo info, PictureReader upright, Job job) : base(info) =>
        (_upright, _job, _unread, Memory) = (upright, job, info.Bytes, job.Memory);

    public static RepackedDecoder Open(ContainerReader container, DecoderOptions options, CancellationToken cancellation)
    {
        Rectangle region = options.RegionOf(container.Header.Info);
        var job = new Job(options.Threads, options.Progress, cancellation, container.Memory);
        var reader = new RepackedReader(container);
        var unpacker = new JpegUnpacker(reader, job.Quiet);
        JpegFrame frame = unpacker.File.Frame;
        Rectangle part = reader.Jpeg.Orientation.ToStored(region, new(frame.Width, frame.Height));
        (int first, int last) = JpegPixels.UnitRowsFor(frame, part);
        bool isWhole = part.Size == new Size(frame.Width, frame.Height);
        IEnumerable<JpegBand> bands = unpacker.Bands(first, last, isWhole && container.Header.Attachments.Count > 0);
        var stored = new JpegPixels(unpacker.Describe(options.Warn), frame, reader.Jpeg.IsLumaChroma, bands, part);
        stored.Memory = job.Memory;
        var upright = OrientedReader.Over(stored, options.Warn, turner: options.Turner, known: reader.Jpeg.Orientation);
        PictureInfo whole = container.Header.Info with { Metadata = upright.Info.Metadata };
        return new(Cropping.Apply(whole, region.Width, region.Height, options.Warn), upright, job);
    }

    public static RepackedJpeg Restore(
        ContainerReader container, Stream destination, DecoderOptions options, CancellationToken cancellation)
    {
        var reader = new RepackedReader(container);
        options.RegionOf(container.Header.Info);
        var job = new Job(options.Threads, options.Progress, cancellation, container.Memory);
        new JpegUnpacker(reader, job).Restore(destination.Write);
        job.Complete();
        return reader.Jpeg;
    }

    /// <param name="verify">Whether to rebuild the JPEG, which checks every checksum and that of the original.</param>
    public static OmkFileInfo Survey(ContainerReader container, bool verify, int threads)
    {
        var reader = new RepackedReader(container);
        var unpacker = new JpegUnpacker(reader, new Job(threads, null, CancellationToken.None, container.Memory));
        if (verify)
            unpacker.Restore(_ => { });
        else
            unpacker.SkipRest();
        PictureInfo stored = IccProfiles.DropUnsuitable(unpacker.Describe(warn: null), warn: null);
        return new OmkFileInfo
        {
            FormatVersion = container.Header.Version,
            Picture = reader.Jpeg.Orientation.Apply(stored with { Metadata = stored.Metadata with { Attachments = [] } }),
            Attachments = [.. stored.Metadata.Attachments.Select(attachment => attachment.Label)],
            Lossless = true,
            TileSide = 0,
            PreviewSize = PreviewSection.SizeIn(container.Header),
            Jpeg = reader.Jpeg,
            Bytes = reader.Sizes,
        };
    }

    public override void ReadRows(Span<byte> rows)
    {
        // A failure leaves the file in the middle of a band, from where reading on could give wrong pixels.
        _failure?.Throw();
        try
        {
            for (int most = Info.RowBytes * Limits.TileUnit; !rows.IsEmpty; rows = rows[most..])
            {
                _job.Cancellation.ThrowIfCancellationRequested();
                _upright.ReadRows(rows[..(most = Math.Min(most, rows.Length))]);
                _job.Advance((_unread -= most) == 0 ? 1 : (double)most / Info.Bytes);
            }
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            throw;
        }
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _upright.Dispose();
        base.Dispose(disposing);
    }
}
