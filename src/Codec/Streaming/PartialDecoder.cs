using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Makes the best picture of a file that is cut short or damaged, from the parts whose checksums hold.</summary>
internal sealed class PartialDecoder
{
    private readonly HeldFile _file;
    private readonly string _fault;
    private readonly DecoderOptions _options;
    private readonly Job _job;
    private readonly ContainerReader _container;
    private readonly Rectangle _region;
    private readonly Picture? _preview;

    private PartialDecoder(HeldFile file, string fault, DecoderOptions options, Job job)
    {
        (_file, _fault, _options, _job) = (file, fault, options, job);
        _container = OpenHeader(file.OpenRead(), job.Memory);
        _region = options.RegionOf(Header.Info);
        if (Attempt(() => PreviewSection.Open(Header, job.Memory)) is { } preview && FaultOf(() => preview) is null)
            _preview = PreviewDecoder.Decode(Header, options with { Progress = null }, job.Memory, job.Cancellation);
    }

    private FileHeader Header => _container.Header;

    /// <summary>Reads a file to its end. If it is sound, the result is null and the stream is replaced by a copy.</summary>
    public static Picture? Rescue(ref Stream file, DecoderOptions options, MemoryBudget memory, CancellationToken cancellation)
    {
        using var held = new HeldFile(memory, "a file that may be damaged");
        file.CopyTo(held);
        file = held.OpenRead();
        return FaultOf(held.OpenRead(), memory) is { } fault
            ? new PartialDecoder(held, fault, options, new(options.Threads, options.Progress, cancellation, memory)).Decode()
            : null;
    }

    /// <summary>Why an ordinary decode would refuse a file, or null if it is whole and every checksum holds.</summary>
    public static string? FaultOf(Stream file, MemoryBudget memory) => FaultOf(() => new(file, memory.Fork()));

    /// <summary>Reads a header that is sound, or damaged in its preview alone.</summary>
    public static ContainerReader OpenHeader(Stream file, MemoryBudget memory)
    {
        long start = file.Position;
        if (Attempt(() => new ContainerReader(file, memory, trustsHeader: true)) is { } trusted
            && PreviewSection.Vouches(trusted.Header))
        {
            return trusted;
        }

        file.Position = start;
        return new(file, memory);
    }

    private Picture Decode()
    {
        Picture picture = Header.IsRepacked ? DecodeBands() : DecodeTiles();
        _job.Complete();
        return picture;
    }

    private static string? FaultOf(Func<ContainerReader> open)
    {
        try
        {
            ContainerReader container = open();
            container.Fields.ChecksAll = true;
            FileSurvey.Of(container, verify: false);
            return null;
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            return failure.Message;
        }
    }

    private static T? Attempt<T>(Func<T?> read) where T : class
    {
        try
        {
            return read();
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            return null;
        }
    }

    private Picture DecodeTiles()
    {
        TileGrid grid = Header.Grid;
        (CodedTile, long) Read(int position, int index) => (_container.ReadTileAt(position, index), _container.Position);
        int TileLength(IFieldReader fields) => TileOutline.Read(fields, Header).Bytes;
        Dictionary<int, CodedTile> found = new PartFinder<CodedTile>(
            _file.Bytes, firstPlace: 1, grid.Count, TileLength, Read, _job).FindFrom((int)_container.Position);
        StandIn standIn = Report(Enumerable.Range(0, grid.Count).Except(found.Keys).Select(grid.Tile), found.Count);

        var tiles = new TileDecoder(Header, _options.Dictionary, _job.Memory, Shelf.Shared) { StandIn = standIn };
        foreach (int index in tiles.Lacking(_region))
            tiles.Add(index, found.GetValueOrDefault(index, CodedTile.Missing));
        Picture picture = Allocate(
            Announcements.DropAttachments(Header.Info.Metadata with { Attachments = _container.Attachments.List() }));
        tiles.Decode(_region, picture, isLast: true, _job.Within(tiles.BytesPerThread));
        return picture;
    }

    private Picture DecodeBands()
    {
        RepackedReader? reader = Attempt(() => new RepackedReader(_container));
        if (reader is null || Attempt(() => new JpegUnpacker(reader, _job.Quiet)) is not { } unpacker)
        {
            // Without the JPEG's tables, no band can be read.
            StandIn alone = Report([Header.Grid.Bounds], sound: 0);
            Picture enlarged = Allocate(_preview!.Info.Metadata);
            alone.Paint(_region, enlarged, _region.Location);
            return enlarged;
        }

        (BandLayout layout, JpegFrame frame, Orientation turn) = (unpacker.Layout, unpacker.File.Frame, reader.Jpeg.Orientation);
        int firstPlace = reader.Place + 1, unit = JpegFrame.BlockSide * frame.MostDown;
        (CodedBand, long) Read(int at, int index) => (reader.ReadBandAt(at, firstPlace + index, index), _container.Position);
        Dictionary<int, CodedBand> found = new PartFinder<CodedBand>(
            _file.Bytes, firstPlace, layout.Count, fields => BandHead.Read(fields).Bytes, Read, _job)
            .FindFrom((int)_container.Position);
        Rectangle Upright(int band) => turn.Inverse.ToStored(
            Rectangle.FromLTRB(0, layout.Top(band) * unit, frame.Width, Math.Min(layout.Top(band + 1) * unit, frame.Height)),
            Header.Grid.Bounds.Size);
        Rectangle[] missing = [.. Enumerable.Range(0, layout.Count).Except(found.Keys).Select(Upright)];
        StandIn standIn = Report(missing, reader.Jpeg.StoredAsBytes ? 1 : found.Count);

        Rectangle stored = turn.ToStored(_region, new(frame.Width, frame.Height));
        PictureInfo info = unpacker.Describe(_options.Warn);
        info = info with { Metadata = Announcements.DropAttachments(info.Metadata) };
        using PictureReader pixels = OrientedReader.Over(
            new JpegPixels(info, frame, reader.Jpeg.IsLumaChroma, unpacker.BandsFrom(found), stored) { Memory = _job.Memory },
            _options.Warn, turner: _options.Turner, known: turn);
        Picture picture = Allocate(pixels.Info.Metadata);
        pixels.ReadRows(picture.Samples.Span);
        foreach (Rectangle part in missing.Where(_region.IntersectsWith))
            standIn.Paint(Rectangle.Intersect(part, _region), picture, _region.Location);
        return picture;
    }

    /// <param name="sound">How many tiles or bands are not missing.</param>
    private StandIn Report(IEnumerable<Rectangle> missing, int sound)
    {
        if (sound == 0 && _preview is null)
            throw new OmkException($"{_fault}, and no part of its picture is left whole");
        bool hasMore = Header.Attachments.Count > 0 || Header.Timeline is not null;
        _options.OnDamage?.Invoke(new(_fault, Header.Info, missing, isFilled: _preview is not null, hasMore));
        return new(Header.Info, _preview);
    }

    private Picture Allocate(PictureMetadata metadata)
    {
        PictureInfo info = Cropping.Apply(Header.Info with { Metadata = metadata }, _region.Width, _region.Height, _options.Warn);
        return Picture.Allocate(info, _job.Memory, "the whole picture");
    }
}
