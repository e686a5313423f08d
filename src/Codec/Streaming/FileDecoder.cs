using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Streaming;

/// <summary>Decodes a region of a file, a band of tiles at a time, as its rows are asked for.</summary>
internal sealed class FileDecoder : PictureReader
{
    private readonly ContainerReader _container;
    private readonly Rectangle _region;
    private readonly Job _job;
    private Picture? _buffer;
    private Memory<byte> _unread;
    private int _nextRow;

    private FileDecoder(ContainerReader container, Rectangle region, Job job)
        : base(container.Header.Info with { Width = region.Width, Height = region.Height })
    {
        (_container, _region, _job) = (container, region, job);
        _nextRow = region.Top;
    }

    private TileGrid Grid => _container.Header.Grid;

    public static FileDecoder Open(ContainerReader container, DecoderOptions options, CancellationToken cancellation)
    {
        TileGrid grid = container.Header.Grid;
        Rectangle region = options.Crop ?? grid.Bounds;
        if (region.X < 0 || region.Y < 0 || region.Width < 1 || region.Height < 1
            || region.Width > grid.Width - region.X || region.Height > grid.Height - region.Y)
        {
            throw new OmkException(
                $"the crop {region.X},{region.Y},{region.Width},{region.Height} is not within {grid.Width}×{grid.Height} pixels");
        }

        if ((long)region.Width * region.Height > options.MaxPixels)
            throw new OmkException($"{region.Width}×{region.Height} pixels are over the limit of {options.MaxPixels}");
        return new(container, region, new Job(options.Threads, options.Progress, cancellation));
    }

    public override void ReadRows(Span<byte> rows)
    {
        while (!rows.IsEmpty)
        {
            if (_unread.IsEmpty)
                _unread = NextBand().Samples;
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
        List<(int Index, byte[][] Chunks)> tiles = ReadTiles(_region);
        var picture = new Picture(Info);
        Decode(tiles, _region, picture);
        return picture;
    }

    private Picture NextBand()
    {
        if (_nextRow == _region.Bottom)
            throw new InvalidOperationException("Every row has been read.");
        int height = Grid.BandHeight(_job.Threads);
        int bottom = Math.Min(_region.Bottom, _nextRow / Grid.Side * Grid.Side + height);
        var area = Rectangle.FromLTRB(_region.Left, _nextRow, _region.Right, bottom);
        List<(int Index, byte[][] Chunks)> tiles = ReadTiles(area);
        _buffer ??= new Picture(Info with { Height = Math.Min(height, Info.Height) });
        Picture band = _buffer.Rows(0, area.Height);
        Decode(tiles, area, band);
        return band;
    }

    // The tiles are read and checked before memory is taken for their pixels.
    private List<(int Index, byte[][] Chunks)> ReadTiles(Rectangle area)
    {
        List<(int, byte[][])> tiles = [];
        foreach (int index in Grid.TilesUnder(area))
            tiles.Add((index, _container.ReadTile(index)));
        _nextRow = area.Bottom;
        if (_nextRow == _region.Bottom)
            _container.Finish();
        return tiles;
    }

    private void Decode(List<(int Index, byte[][] Chunks)> tiles, Rectangle area, Picture target)
    {
        _job.For(tiles.Count, i =>
        {
            Rectangle tile = Grid.Tile(tiles[i].Index), part = Rectangle.Intersect(tile, area);
            var planes = new TileSamples(tile.Width, tile.Height, Info.Channels, Info.BitDepth);
            LosslessTile.Decode(tiles[i].Chunks[0], planes, _job.Cancellation);
            planes.Paste(target, new Point(tile.X - area.X, tile.Y - area.Y), firstChannel: 0);
            _job.Advance((double)part.Width * part.Height / Info.Width / Info.Height);
        });
        if (area.Bottom == _region.Bottom)
            _job.Complete();
    }
}
