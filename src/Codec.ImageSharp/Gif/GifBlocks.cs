using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Gif;

/// <summary>An image of a GIF file, still compressed.</summary>
internal sealed record GifImage(
    int Left, int Top, int Width, int Height, bool Interlaced, Palette Palette, bool HasAlpha, int SymbolBits, byte[] Data);

/// <summary>An image of a GIF file that has not been read.</summary>
/// <param name="Start">Where its palette would start.</param>
internal sealed record GifPlace(Rectangle Area, int Flags, GifControl Control, long Start);

/// <summary>A walk through a GIF file, to its end or as far as its second image.</summary>
internal sealed class GifBlocks
{
    public const byte Extension = 0x21, Image = 0x2C, Trailer = 0x3B;
    public const byte PlainText = 0x01, GraphicControl = 0xF9, Comment = 0xFE, Application = 0xFF;
    public const int HasPaletteFlag = 0x80, InterlacedFlag = 0x40;

    private readonly ByteSource _source;
    private readonly Palette? _globalPalette;
    private readonly ExtraCollector _comments;
    private readonly Action<Loss>? _warn;
    private PictureMetadata _found = new();
    private GifControl _control;

    public GifBlocks(ByteSource source, ReadOptions options, bool listsAll = false)
    {
        (_source, _warn, _comments) = (source, options.Warn, new(options.Warn, source.Memory));
        source.Skip("GIF89a".Length);
        (Width, Height) = (source.ReadUInt16(), source.ReadUInt16());
        int flags = source.ReadByte();
        source.Skip(1);

        // A pixel's width over its height, in sixty-fourths from 15.
        if (source.ReadByte() is > 0 and var shape)
            _found = _found with { Resolution = Resolution.Encode(64, shape + 15, metresInUnit: null) };
        _globalPalette = ReadPalette(source, flags);

        // Some writers leave the trailer out, or put stray bytes between blocks.
        for (byte kind; (All.Count == 0 || source.Remaining > 0) && (kind = source.ReadByte()) != Trailer;)
        {
            if (kind == Image && All.Count > 0 && !listsAll)
            {
                options.CheckSingleImage(hasMore: true, "an animated GIF");
                return;
            }
            if (kind == Image)
                PassImage(options);
            else if (kind == Extension)
                ReadExtension();
        }

        _found = Codec.Metadata.Trailer.From(source, source.Position, _found);
    }

    public int Width { get; }

    public int Height { get; }

    public List<GifPlace> All { get; } = [];

    /// <summary>How many times an animation plays after the first, 0 for ever, or null if the file does not say.</summary>
    public int? Repeats { get; private set; }

    public PictureMetadata Metadata => _found with { Extras = _comments.Extras };

    public GifImage Read(ByteSource source, GifPlace place)
    {
        source.Position = place.Start;
        Palette palette = ReadPalette(source, place.Flags) ?? _globalPalette?.Copy() ?? throw source.Damaged("it has no palette");
        if (place.Control.Transparent is int index)
            palette.SetAlpha(index, 0);
        int symbolBits = source.ReadByte();
        if (symbolBits is < 1 or > 8)
            throw source.Undecodable();
        (Rectangle area, byte[] data) = (place.Area, ReadSubBlocks(source));
        if (Areas.PixelCount(area) > Math.Min(Array.MaxLength, (long)data.Length * Lzw.MaxRatio))
            throw source.Damaged($"it has too little data for {area.Width}×{area.Height} pixels");
        (bool interlaced, bool hasAlpha) = ((place.Flags & InterlacedFlag) != 0, place.Control.Transparent is not null);
        return new GifImage(area.X, area.Y, area.Width, area.Height, interlaced, palette, hasAlpha, symbolBits, data);
    }

    private static int PaletteBytes(int flags) => (flags & HasPaletteFlag) == 0 ? 0 : 3 * (2 << (flags & 7));

    private static Palette? ReadPalette(ByteSource source, int flags) =>
        PaletteBytes(flags) == 0 ? null : Palette.FromRgb(source.ReadBytes(PaletteBytes(flags)));

    private void PassImage(ReadOptions options)
    {
        var area = new Rectangle(_source.ReadUInt16(), _source.ReadUInt16(), _source.ReadUInt16(), _source.ReadUInt16());
        int flags = _source.ReadByte();
        All.Add(new(area, flags, _control, _source.Position));
        StoredAnimation.Admit(Width, Height, All.Count, options);
        _control = default;
        for (int length = PaletteBytes(flags) + 1; length > 0; length = _source.ReadByte())
            _source.Skip(length);
    }

    private void ReadExtension()
    {
        (byte label, long start) = (_source.ReadByte(), _source.Position);
        byte[] body = ReadSubBlocks(_source);
        MetadataLimit.Check(body.Length);
        bool isLoop = body.AsSpan().StartsWith("NETSCAPE"u8) || body.AsSpan().StartsWith("ANIMEXTS"u8);
        if (label == GraphicControl && body.Length == GifControl.Length)
            _control = GifControl.Parse(body);
        else if (isLoop && body.Skip("NETSCAPE2.0".Length).Take(3).ToArray() is [1, var low, var high])
            Repeats = low | high << 8;
        else if (label == Application && body.AsSpan().StartsWith("ICCRGBG1012"u8))
            _found = _found with { IccProfile = body.AsMemory("ICCRGBG1012".Length) };
        else if (label == Application && body.AsSpan().StartsWith("XMP DataXMP"u8))
            ReadXmp(start + 1 + "XMP DataXMP".Length);
        else if (label == Comment)
            _comments.AddComment(body);
        else if (label != GraphicControl && !isLoop)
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

    private static byte[] ReadSubBlocks(ByteSource source)
    {
        using var joined = new MemoryStream();
        for (int length; (length = source.ReadByte()) > 0;)
        {
            // The stream doubles its buffer as it grows, and is then copied.
            source.Memory.Check(3 * joined.Length, "the GIF's data");
            joined.Write(source.ReadBytes(length));
        }
        return joined.ToArray();
    }
}
