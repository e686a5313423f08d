using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Web;

/// <summary>What a step has made. worker/arrival.js has the same list.</summary>
internal enum Stage
{
    /// <summary>Nothing, until more bytes arrive.</summary>
    Waiting,

    /// <summary>Nothing, until <see cref="ArrivingFile.Lacking"/> is supplied.</summary>
    Lacking,

    Preview,

    Part,

    /// <summary>The last part, if there was one left. The file has proved sound.</summary>
    Whole,
}

/// <summary>Decodes a file a step at a time as it arrives: the preview, and then each tile. It never waits.</summary>
internal sealed class ArrivingFile : IDisposable
{
    private readonly MemoryBudget _memory = new(MemoryBudget.DefaultLimit);
    private readonly MemoryStream _file = new();
    private ContainerReader? _container;
    private TileDecoder? _tiles;
    private bool _isComplete, _isPastPreview;
    private long _tileStart;
    private int _nextTile;

    /// <summary>The whole picture, once a step has made pixels.</summary>
    public PictureInfo? Info { get; private set; }

    /// <summary>What the last step made, and where in the picture it belongs.</summary>
    public (Picture? Pixels, Point Corner) Made { get; private set; }

    public string? Lacking { get; private set; }

    /// <summary>The file's bytes if it is an animation, of which the steps make the first frame alone.</summary>
    public byte[]? Animation => _container?.Header.Timeline is null ? null : _file.ToArray();

    public void Add(byte[] bytes, bool isComplete)
    {
        _file.Seek(0, SeekOrigin.End);
        _file.Write(bytes);
        _isComplete = isComplete;
    }

    public Stage Step()
    {
        Made = default;
        if ((_container ??= Arrived(ReadHeader)) is not { Header: var header } container)
            return Stage.Waiting;
        (DecoderOptions? options, Lacking) = Models.For(header);
        if (!_isPastPreview && Preview(header) is { } stage)
            return stage;
        _isPastPreview = true;
        return options is null ? Stage.Lacking : header.IsRepacked ? DecodeWhole(options) : DecodeTile(container, options);
    }

    public void Dispose() => _file.Dispose();

    private ContainerReader ReadHeader()
    {
        _file.Position = 0;
        var container = new ContainerReader(_file, _memory.Fork());
        _tileStart = container.Position;
        return container;
    }

    private Stage? Preview(FileHeader header)
    {
        try
        {
            if (PreviewSection.Open(header, _memory) is not { } preview)
                return null;
            (DecoderOptions? options, string? lacking) = Models.For(preview.Header);
            if (options is null)
            {
                Lacking = lacking;
                return Stage.Lacking;
            }

            Picture pixels = PreviewDecoder.Decode(header, options, _memory, CancellationToken.None)!;
            (Info, Made, _isPastPreview) = (header.Info with { Metadata = pixels.Info.Metadata }, (pixels, default), true);
            return Stage.Preview;
        }
        catch (OmkException)
        {
            // The picture does not depend on its preview.
            return null;
        }
    }

    /// <summary>A JPEG's bands may have to be turned upright, so they do not come one by one.</summary>
    private Stage DecodeWhole(DecoderOptions options)
    {
        if (!_isComplete)
            return Stage.Waiting;
        using PictureReader reader = RepackedDecoder.Open(ReadHeader(), options, CancellationToken.None);
        (Info, Made) = (reader.Info, (reader.ReadAll(), default));
        return Stage.Whole;
    }

    private Stage DecodeTile(ContainerReader container, DecoderOptions options)
    {
        (TileGrid grid, Info) = (container.Header.Grid, container.Header.Info);
        if (_nextTile < grid.Count)
        {
            if (Arrived(() => container.ReadTileAt(_tileStart, _nextTile)) is not { } tile)
                return Stage.Waiting;
            _tileStart = container.Position;
            _tiles ??= new(container.Header, options.Dictionary, _memory);
            Made = _tiles.DecodeNext(_nextTile++, tile, new Job(1, null, CancellationToken.None, _memory));
        }

        if (_nextTile < grid.Count || !_isComplete)
            return Made.Pixels is null ? Stage.Waiting : Stage.Part;
        container.Fields.MoveTo(_tileStart);
        container.Finish();
        return Stage.Whole;
    }

    /// <summary>A part that cannot be read may just not be all there yet.</summary>
    private T? Arrived<T>(Func<T> read) where T : class
    {
        try
        {
            return read();
        }
        catch (OmkException) when (!_isComplete)
        {
            return null;
        }
    }
}
