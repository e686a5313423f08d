using System.Drawing;
using System.Runtime.ExceptionServices;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Decodes a region of a file, a band of tiles at a time, as its rows are asked for.</summary>
internal sealed class FileDecoder : PictureReader
{
    private readonly ContainerReader _container;
    private readonly TileDecoder _tiles;
    private readonly Rectangle _region;
    private Job _job;
    private ExceptionDispatchInfo? _failure;
    private Picture? _buffer;
    private Memory<byte> _unread;
    private int _nextRow;

    private FileDecoder(PictureInfo info, ContainerReader container, TileDecoder tiles, Rectangle region, Job job) : base(info)
    {
        (_container, _tiles, _region, _job) = (container, tiles, region, job);
        (_nextRow, Memory) = (region.Top, job.Memory);
    }

    private TileGrid Grid => _container.Header.Grid;

    public static FileDecoder Open(ContainerReader container, DecoderOptions options, CancellationToken cancellation) =>
        Open(container, options, Shelf.Shared, cancellation);

    /// <summary>Opens a file that the encoder has just made, whatever its size.</summary>
    public static FileDecoder Open(byte[] file, FlatDictionary dictionary, Job job)
    {
        var options = new DecoderOptions { Dictionary = dictionary, MaxPixels = long.MaxValue, Threads = job.Threads };

        // What stayed on a shelf would add to the encoder's peak.
        return Open(new ContainerReader(new MemoryStream(file), job.Memory.Fork()), options, Shelf.None, job.Cancellation);
    }

    public override void ReadRows(Span<byte> rows)
    {
        while (!rows.IsEmpty)
        {
            if (_unread.IsEmpty)
                _unread = Attempt(NextBand).Samples;
            int count = Math.Min(rows.Length, _unread.Length);
            _unread.Span[..count].CopyTo(rows);
            _unread = _unread[count..];
            rows = rows[count..];
        }
    }

    public override Picture ReadAll()
    {
        if (_nextRow != _region.Top)
            throw new InvalidOperationException("Some rows have been read already.");
        return Attempt(WholeRegion);
    }

    private static FileDecoder Open(
        ContainerReader container, DecoderOptions options, Shelf shelf, CancellationToken cancellation)
    {
        Rectangle region = options.RegionOf(container.Header.Info);
        var tiles = new TileDecoder(container.Header, options.Dictionary, container.Memory, shelf);
        PictureInfo info = container.Header.Info;
        info = info with { Metadata = info.Metadata with { Attachments = container.Attachments.List() } };
        info = Cropping.Apply(info, region.Width, region.Height, options.Warn);
        container.Attachments.Holds = info.Metadata.Attachments.Count > 0 && !container.CanGoBack;
        return new(info, container, tiles, region, new Job(options.Threads, options.Progress, cancellation, container.Memory));
    }

    // A failure leaves the file in the middle of a tile, from where reading on could give wrong pixels.
    private Picture Attempt(Func<Picture> decode)
    {
        _failure?.Throw();
        try
        {
            return decode();
        }
        catch (Exception failure)
        {
            _failure = ExceptionDispatchInfo.Capture(failure);
            throw;
        }
    }

    private Picture WholeRegion()
    {
        // A picture outlives its file.
        _container.Attachments.Holds = Info.Metadata.Attachments.Count > 0;
        ReadTiles(_region);
        var picture = Picture.Allocate(Info, Memory, "the whole picture");
        _job = _job.Within(_tiles.BytesPerThread);
        while (_nextRow < _region.Bottom)
        {
            Rectangle area = NextArea();
            Decode(area, picture.Rows(area.Top - _region.Top, area.Height));
        }

        return picture;
    }

    private Picture NextBand()
    {
        if (_nextRow == _region.Bottom)
            throw new InvalidOperationException("Every row has been read.");
        if (_buffer is null)
            _job = _job.Within(_tiles.BytesPerThread);
        Rectangle area = NextArea();
        ReadTiles(area);
        int rows = Math.Min(Grid.BandHeight(_job.Threads) + _tiles.Margin, Info.Height);
        _buffer ??= Picture.Allocate(Info with { Height = rows }, Memory, "a row of tiles");
        Picture band = _buffer.Rows(0, area.Height);
        Decode(area, band);
        return band;
    }

    // A band stops short of the rows whose restoration would need one more strip in memory.
    private Rectangle NextArea()
    {
        int end = (_nextRow + _tiles.Margin) / Grid.Side * Grid.Side + Grid.BandHeight(_job.Threads);
        int bottom = end >= Grid.Height ? _region.Bottom : Math.Min(_region.Bottom, end - _tiles.Margin);
        return Rectangle.FromLTRB(_region.Left, _nextRow, _region.Right, bottom);
    }

    // The tiles are read and checked before memory is taken for their pixels.
    private void ReadTiles(Rectangle area)
    {
        foreach (int index in _tiles.Lacking(area))
            _tiles.Add(index, _container.ReadTile(index));
        if (area.Bottom == _region.Bottom)
            _container.Finish();
    }

    private void Decode(Rectangle area, Picture target)
    {
        _tiles.Decode(area, target, isLast: area.Bottom == _region.Bottom, _job);
        _nextRow = area.Bottom;
        _job.Advance((double)area.Height / Info.Height);
        if (_nextRow == _region.Bottom)
            _job.Complete();
    }
}
