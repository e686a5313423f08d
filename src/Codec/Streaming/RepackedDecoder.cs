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
    private readonly JpegUnpacker _unpacker;
    private readonly Job _job;
    private ExceptionDispatchInfo? _failure;
    private long _unread;

    private RepackedDecoder(PictureInfo info, PictureReader upright, JpegUnpacker unpacker, Job job) : base(info) =>
        (_upright, _unpacker, _job, _unread, Memory) = (upright, unpacker, job, info.Bytes, job.Memory);

    public static RepackedDecoder Open(ContainerReader container, DecoderOptions options, CancellationToken cancellation)
    {
        Rectangle region = options.RegionOf(container.Header.Info);
        var job = new Job(options.Threads, options.Progress, cancellation, container.Memory);
        var reader = new RepackedReader(container);
        var unpacker = new JpegUnpacker(reader, job.Quiet);
        JpegFrame frame = unpacker.File.Frame;
        Rectangle part = reader.Jpeg.Orientation.ToStored(region, new(frame.Width, frame.Height));
        (int first, int last) = JpegPixels.UnitRowsFor(frame, part);
        PictureInfo info = Describe(container, unpacker, reader.Jpeg, options.Warn);
        var stored = new JpegPixels(info, frame, reader.Jpeg.IsLumaChroma, unpacker.Bands(first, last), part);
        stored.Memory = job.Memory;
        var upright = OrientedReader.Over(stored, options.Warn, turner: options.Turner, known: reader.Jpeg.Orientation);
        PictureInfo whole = container.Header.Info with { Metadata = upright.Info.Metadata };
        info = Cropping.Apply(whole, region.Width, region.Height, options.Warn);
        unpacker.HoldsTrailer = info.Metadata.Attachments.Count > 0 && !container.CanGoBack;
        return new(info, upright, unpacker, job);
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

        PictureInfo stored = IccProfiles.DropUnsuitable(Describe(container, unpacker, reader.Jpeg, warn: null), warn: null);
        return new OmkFileInfo
        {
            FormatVersion = container.Header.Version,
            Picture = reader.Jpeg.Orientation.Apply(stored with { Metadata = stored.Metadata with { Attachments = [] } }),
            Attachments = [.. stored.Metadata.Attachments.Select(attachment => attachment.Label)],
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

    public override Picture ReadAll()
    {
        // A picture outlives its file.
        _unpacker.HoldsTrailer = Info.Metadata.Attachments.Count > 0;
        return base.ReadAll();
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _upright.Dispose();
        base.Dispose(disposing);
    }

    private static PictureInfo Describe(ContainerReader container, JpegUnpacker unpacker, RepackedJpeg jpeg, Action<Loss>? warn)
    {
        PictureInfo stored = ExifColour.Apply(unpacker.Describe(warn));

        // A stripped JPEG has EXIF for its orientation and colours alone, which have now been taken from it.
        PictureMetadata metadata = jpeg.Stripped ? stored.Metadata with { Exif = default } : stored.Metadata;
        metadata = jpeg.StoredAsBytes ? metadata : metadata with { Attachments = Attach(container, unpacker) };
        return stored with { Metadata = metadata };
    }

    /// <summary>The attachments are the JPEG's end, which is unpacked only if it is held or asked for.</summary>
    private static List<Attachment> Attach(ContainerReader container, JpegUnpacker unpacker)
    {
        byte[]? trailer = null;
        List<Attachment> attachments = [];
        int offset = 0;
        foreach (AttachmentLabel label in container.Header.Attachments)
        {
            int start = offset;
            attachments.Add(new(label, block => (trailer ??= unpacker.Trailer ?? UnpackTrailer(container))
                .AsMemory(start + block * AttachmentLabel.BlockBytes, label.LengthOf(block))));
            offset += label.Length;
        }

        return attachments;
    }

    private static byte[] UnpackTrailer(ContainerReader container)
    {
        ContainerReader again = container.CanGoBack ? container.StartAgain() : throw AttachmentReader.OutOfReach();
        var job = new Job(threads: 1, progress: null, CancellationToken.None, again.Memory);
        var unpacker = new JpegUnpacker(new RepackedReader(again), job) { HoldsTrailer = true };
        unpacker.SkipRest(band: 0);
        return unpacker.Trailer ?? throw AttachmentReader.OutOfReach();
    }
}
