using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.Encoder;

/// <summary>Decodes a file as it is written, a few rows behind, and measures its error.</summary>
internal sealed class ErrorMeter(FileHeader header, FlatDictionary dictionary, Job job)
{
    private readonly TileDecoder _decoder = new(header, dictionary, job.Memory);
    private byte[] _waiting = [];
    private int _tiles, _nextRow, _rowsGiven;

    public SquaredError Error { get; } = new(header.Info);

    /// <summary>Takes the next band, and its tiles.</summary>
    public void Add(Picture band, CodedTile[] tiles)
    {
        foreach (CodedTile tile in tiles)
            _decoder.Add(_tiles++, tile);
        _rowsGiven += band.Info.Height;
        int bottom = _rowsGiven == header.Info.Height ? _rowsGiven : _rowsGiven - _decoder.Margin;
        PictureInfo rows = band.Info with { Height = bottom - _nextRow };
        using MemoryLease memory = job.Memory.Take(rows.Bytes, "measuring the error");
        var decoded = new Picture(rows);
        _decoder.Decode(Rectangle.FromLTRB(0, _nextRow, band.Info.Width, bottom), decoded, bottom == header.Info.Height, job);
        int ready = decoded.Samples.Length - _waiting.Length;
        Error.Add(_waiting, decoded.Samples.Span);
        Error.Add(band.Samples.Span[..ready], decoded.Samples.Span[_waiting.Length..]);
        (_waiting, _nextRow) = (band.Samples[ready..].ToArray(), bottom);
    }
}
