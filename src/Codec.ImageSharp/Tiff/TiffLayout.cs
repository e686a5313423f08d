using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tiff;

internal enum TiffPhotometric
{
    WhiteIsZero,
    BlackIsZero,
    Rgb,
    Palette,
    Cmyk = 5,
    YCbCr,
    Mosaic = 32803,
    LinearRaw = 34892,
}

/// <summary>How a TIFF image's samples are cut into segments. A strip is a tile as wide as the image.</summary>
internal sealed class TiffLayout
{
    private const int MaxSamples = 16, ArrayBytes = 32;

    private readonly TiffDirectory _directory;
    private readonly ByteSource _source;
    private readonly bool _tiled;

    public TiffLayout(TiffDirectory directory, ByteSource source, ReadOptions options)
    {
        (_directory, _source, _tiled) = (directory, source, directory.Has(TiffTag.TileWidth));
        (Width, Height) = options.CheckSize(directory.NumberAt(TiffTag.Width, 0), directory.NumberAt(TiffTag.Height, 0));
        long stripRows = directory.Number(TiffTag.RowsPerStrip, Height);
        (TileWidth, TileHeight) = _tiled
            ? new ReadOptions().CheckSize(directory.NumberAt(TiffTag.TileWidth, 0), directory.NumberAt(TiffTag.TileHeight, 0))
            : (Width, (int)(stripRows > 0 ? Math.Min(stripRows, Height) : Height));

        long samples = directory.Number(TiffTag.SamplesPerPixel, 1);
        SamplesPerPixel = samples is >= 1 and <= MaxSamples
            ? (int)samples
            : throw source.Unsupported($"{samples} samples a pixel");
        Planes = directory.Number(TiffTag.PlanarConfiguration, 1) == 2 ? SamplesPerPixel : 1;
        if (Uniform(TiffTag.SampleFormat) is not (1 or 4))
            throw source.Unsupported("floating-point or signed samples");
        long bits = Uniform(TiffTag.BitsPerSample);
        Bits = bits is >= 1 and <= 16 ? (int)bits : throw source.Unsupported($"{bits} bits a sample");
        Photometric = (TiffPhotometric)directory.NumberAt(TiffTag.Photometric, 0);
    }

    public int Width { get; }

    public int Height { get; }

    public int Bits { get; }

    public int SamplesPerPixel { get; }

    public TiffPhotometric Photometric { get; }

    /// <summary>1 if a pixel's samples lie together, else one for each.</summary>
    public int Planes { get; }

    public int TileWidth { get; }

    public int TileHeight { get; }

    public int TilesAcross => (Width + TileWidth - 1) / TileWidth;

    public int TilesDown => (Height + TileHeight - 1) / TileHeight;

    public int SamplesInPlane => SamplesPerPixel / Planes;

    public int TileRowBytes => Samples.PackedBytes((long)TileWidth * SamplesInPlane, Bits);

    /// <summary>The memory of a band of segments, each an array, and of one row of 16-bit samples.</summary>
    public long BandBytes =>
        (long)Planes * TilesAcross * (ArrayBytes + (long)RowsIn(0) * TileRowBytes) + sizeof(ushort) * Width * SamplesPerPixel;

    /// <summary>The rows of a band of segments that lie inside the image.</summary>
    public int RowsIn(int band) => Math.Min(TileHeight, Height - band * TileHeight);

    /// <summary>Moves the source to a segment's bytes, and returns their count.</summary>
    public long Seek(int plane, int band, int column)
    {
        long index = ((long)plane * TilesDown + band) * TilesAcross + column;
        (TiffTag offsets, TiffTag counts) = _directory.Has(TiffTag.TileOffsets)
            ? (TiffTag.TileOffsets, TiffTag.TileByteCounts)
            : (TiffTag.StripOffsets, TiffTag.StripByteCounts);
        long count = _directory.Has(counts) ? _directory.NumberAt(counts, index) : (long)RowsIn(band) * TileRowBytes;
        _source.Position = _directory.NumberAt(offsets, index);
        _source.Require(count);
        return count;
    }

    /// <summary>A field with a value for each sample, all of which must agree. It defaults to 1.</summary>
    private long Uniform(TiffTag tag)
    {
        long first = _directory.Number(tag, 1);
        for (int i = 1; i < Math.Min(_directory.Count(tag), SamplesPerPixel); i++)
        {
            if (_directory.NumberAt(tag, i) != first)
                throw _source.Unsupported("channels of different depths");
        }
        return first;
    }
}
