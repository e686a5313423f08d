using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Gif;

/// <summary>An image of a GIF file, still compressed.</summary>
internal sealed record GifImage(
    int Left, int Top, int Width, int Height, bool Interlaced, Palette Palette, bool HasAlpha, int SymbolBits, byte[] Data);

/// <summary>A walk through a GIF file as far as its second image.</summary>
internal sealed class GifBlocks
{
    private const byte Extension = 0x21, Image = 0x2C, Trailer = 0x3B;
    private const byte PlainText = 0x01, GraphicControl = 0xF9, Comment = 0xFE, Application = 0xFF;
    private const int HasPaletteFlag = 0x80, InterlacedFlag = 0x40;

    private readonly ByteSource _source;
    private readonly Palette? _globalPalette;
    private readonly ExtraCollector _comments;
    private readonly Action<Loss>? _warn;
    private PictureMetadata _found = new();
    private int? _transparentIndex;

    public GifBlocks(ByteSource source, ReadOptions options)
    {
        (_source, _warn, _comments) = (source, options.Warn, new(options.Warn, source.Memory));
        source.Skip("GIF89a".Length);
        (Width, Height) = (source.ReadUInt16(), source.ReadUInt16());
        int flags = source.ReadByte();
        source.Skip(1);

        // A pixel's width over its height, in sixty-fourths from 15.
        if (source.ReadByte() is > 0 and var shape)
            _found = _found with { Resolution = Resolution.Encode(64, shape + 15, metresInUnit: null) };
        _globalPalette = ReadPalette(flags);

        // Some writers leave the trailer out, or put stray bytes between blocks.
        for (byte kind; (First is null || source.Remaining > 0) && (kind = source.ReadByte()) != Trailer;)
        {
            if (kind == Image && First is not null)
            {
                options.CheckSingleImage(hasMore: true, "an animated GIF");
                return;
            }
            if (kind == Image)
                First = ReadImage();
            else if (kind == Extension)
                ReadExtension();
        }

        _found = Codec.Metadata.Trailer.From(source, source.Position, _found);
    }

    public int Width { get; }

    public int Height { get; }

    public GifImage? First { get; }

    public PictureMetadata Metadata => _found with { Extras = _comments.Extras };

    private Palette? ReadPalette(int flags) =>
        (flags & HasPaletteFlag) == 0 ? null : Palette.FromRgb(_source.ReadBytes(3 * (2 << (flags & 7))));

    private GifImage ReadImage()
    {
        (int left, int top) = (_source.ReadUInt16(), _source.ReadUInt16());
        (int width, int height, int flags) = (_source.ReadUInt16(), _source.ReadUInt16(), _source.ReadByte());
        Palette palette = ReadPalette(flags) ?? _globalPalette ?? throw _source.Damaged("it has no palette");
        if (_transparentIndex is int index)
            palette.SetAlpha(index, 0);
        int symbolBits = _source.ReadByte();
        if (symbolBits is < 1 or > 8)
            throw _source.Undecodable();
        (bool interlaced, bool hasAlpha) = ((flags & InterlacedFlag) != 0, _transparentIndex is not null);
        return new GifImage(left, top, width, height, interlaced, palette, hasAlpha, symbolBits, ReadSubBlocks());
    }

    private void ReadExtension()
    {
        (byte label, long start) = (_source.ReadByte(), _source.Position);
        byte[] body = ReadSubBlocks();
        MetadataLimit.Check(body.Length);
        if (label == GraphicControl && body is [var flags, _, _, var index])
            _transparentIndex = (flags & 1) == 1 ? index : null;
        else if (label == Application && body.AsSpan().StartsWith("ICCRGBG1012"u8))
            _found = _found with { IccProfile = body.AsMemory("ICCRGBG1012".Length) };
        else if (label == Application && body.AsSpan().StartsWith("XMP DataXMP"u8))
            ReadXmp(start + 1 + "XMP DataXMP".Length);
        else if (label == Comment)
            _comments.AddComment(body);
        else if (label != GraphicControl && !body.AsSpan().StartsWith("NETSCAPE"u8) && !body.AsSpan().StartsWith("ANIMEXTS"u8))
            _warn?.Invoke(new($"{(label == PlainText ? "a block of text" : "a program's own block")} was dropped", "extension"));
    }

    /// <summary>XMP lies in the file unbroken, before a ramp of bytes that leads any walk of sub-blocks to its end.</summary>
    private void ReadXmp(long start)
    {
        const int RampBytes = 258;
        long end = _source.Position;
        _source.Position = start;
        _found = _found with { Xmp = _source.ReadMetadata(Math.Max(0, end - start - RampBytes)) };
        _source.Position = end;
    }

    private byte[] ReadSubBlocks()
    {
        using var joined = new MemoryStream();
        for (int length; (length = _source.ReadByte()) > 0;)
        {
            // The stream doubles its buffer as it grows, and is then copied.
            _source.Memory.Check(3 * joined.Length, "the GIF's data");
            joined.Write(_source.ReadBytes(length));
        }
        return joined.ToArray();
    }
}
