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

    private RepackedDecoder(PictureReader upright, Job job) : base(upright.Info) =>
        (_upright, _job, _unread, Memory) = (upright, job, upright.Info.Bytes, job.Memory);

    public static RepackedDecoder Open(ContainerReader container, DecoderOptions options, CancellationToken cancellation)
    {
        Rectangle region = options.RegionOf(container.Header.Info);
        var job = new Job(options.Threads, options.Progress, cancellation, container.Memory);
        var reader = new RepackedReader(container);
        var unpacker = new JpegUnpacker(reader, job.Quiet);
        JpegFrame frame = unpacker.File.Frame;
        region = reader.Jpeg.Orientation.ToStored(region, new(frame.Width, frame.Height));
        (int first, int last) = JpegPixels.UnitRowsFor(frame, region);
        PictureInfo info = Describe(unpacker, reader.Jpeg);
        var stored = new JpegPixels(info, frame, reader.Jpeg.IsLumaChroma, unpacker.Bands(first, last), region);
        stored.Memory = job.Memory;
        return new(OrientedReader.Over(stored, known: reader.Jpeg.Orientation), job);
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
            unpacker.SkipRest(band: 0);

        OrderedDictionary<string, long> bytes = new() { ["header"] = unpacker.SegmentsStart };
        bytes[reader.Jpeg.StoredAsBytes ? "jpeg" : "segments"] = unpacker.BandsStart - unpacker.SegmentsStart;
        if (!reader.Jpeg.StoredAsBytes)
        {
            bytes["bands"] = unpacker.TrailerStart - unpacker.BandsStart;
            bytes["trailer"] = reader.Position - unpacker.TrailerStart;
        }

        return new OmkFileInfo
        {
            FormatVersion = container.Header.Version,
            Picture = reader.Jpeg.Orientation.Apply(IccProfiles.DropUnsuitable(Describe(unpacker, reader.Jpeg), warn: null)),
            Lossless = true,
            TileSide = 0,
            Jpeg = reader.Jpeg,
            Bytes = bytes,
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

    /// <summary>A stripped JPEG has EXIF for its orientation alone, which upright pixels do without.</summary>
    private static PictureInfo Describe(JpegUnpacker unpacker, RepackedJpeg jpeg)
    {
        PictureInfo stored = JpegReader.Describe(unpacker.File, warn: null);
        return jpeg.Stripped ? stored with { Metadata = stored.Metadata with { Exif = default } } : stored;
    }
}
