using System.IO.Hashing;
using System.Text;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Png;

/// <summary>Everything in a PNG file but its pixels, from one walk to its end: EXIF and XMP may follow the pixels.</summary>
internal sealed class PngChunks
{
    private readonly ByteSource _source;
    private readonly PngMetadata _metadata;
    private readonly ApngReader? _frames;
    private bool _dataEnded;

    /// <param name="frames">Is shown the chunks of an animation. Without it, only the still picture is wanted.</param>
    public PngChunks(ByteSource source, ReadOptions options, ApngReader? frames = null)
    {
        (_source, _frames, _metadata) = (source, frames, new PngMetadata(source, options.Warn));
        source.BigEndian = true;
        if (!PngHeader.Signature.SequenceEqual(source.ReadBytes(PngHeader.Signature.Length)))
            throw source.Damaged("its signature is wrong, as after a transfer in text mode");
        (long length, string name) = (source.ReadUInt32(), source.ReadName());
        if (name != "IHDR")
            throw name == "CgBI" ? source.Unsupported("Apple's CgBI changes") : source.Damaged("it has no header");
        Header = PngHeader.Parse(ReadBody(name, length), source, options);
        while (name != "IEND")
        {
            (length, name) = (source.ReadUInt32(), source.ReadName());
            Take(name, length, options);
        }
        if (DataStart == 0)
            throw source.Damaged("it has no pixel data");
        if (Header.Colour == PngColour.Indexed && Palette.Length == 0)
            throw source.Damaged("it has no palette");
        Metadata = Trailer.From(source, source.Position, _metadata.Finish(this));
    }

    public PngHeader Header { get; }

    public PictureMetadata Metadata { get; }

    public byte[] Palette { get; private set; } = [];

    public byte[] Transparency { get; private set; } = [];

    /// <summary>Where the first IDAT chunk starts.</summary>
    public long DataStart { get; private set; }

    public long DataBytes { get; private set; }

    private void Take(string name, long length, ReadOptions options)
    {
        if (!name.All(char.IsAsciiLetter))
            throw _source.Damaged("a chunk has no valid name");
        _dataEnded |= DataStart != 0 && name != "IDAT";
        switch (name)
        {
            case "IDAT": SkipData(length); break;
            case "IEND": ReadBody(name, length); break;
            case "PLTE": Palette = ReadBody(name, length); break;
            case "tRNS": Transparency = ReadBody(name, length); break;
            case "acTL" when _frames is not null: _frames.TakeAnimationControl(ReadBody(name, length)); break;
            case "fcTL" when _frames is not null: _frames.TakeFrameControl(ReadBody(name, length), Header); break;
            case "acTL": options.CheckSingleImage(ReadBody(name, length) is not [0, 0, 0, 1, ..], "an animated PNG"); break;
            case "fdAT":
                options.CheckSingleImage(hasMore: _frames is null, "an animated PNG");
                _frames?.TakeData(name, length);
                _source.Skip(length + 4);
                break;
            case var _ when PngMetadata.MayBeIn(name):
                _metadata.Take(name, ReadBody(name, length), followsPixels: DataStart != 0);
                break;
            case var _ when char.IsAsciiLetterUpper(name[0]): throw _source.Unsupported($"the critical chunk {name} here");

            // These say only how the pixel data is laid out: a frame's place, and where Apple's threads may start.
            case "fcTL" or "iDOT": _source.Skip(length + 4); break;
            default: _metadata.TakeOther(name, length, followsPixels: DataStart != 0); break;
        }
    }

    private void SkipData(long length)
    {
        if (_dataEnded)
            throw _source.Damaged("another chunk interrupts its pixel data");
        if (DataStart == 0)
            DataStart = _source.Position - 8;
        DataBytes += length;
        _frames?.TakeData(PngDataStream.First, length);
        _source.Skip(length + 4);
    }

    private byte[] ReadBody(string name, long length)
    {
        byte[] body = _source.ReadMetadata(length);
        return _source.ReadUInt32() == Checksum(name, body) ? body : throw _source.Damaged($"the checksum of {name} is wrong");
    }

    public static uint Checksum(string name, ReadOnlySpan<byte> body)
    {
        var crc = new Crc32();
        crc.Append(Encoding.ASCII.GetBytes(name));
        crc.Append(body);
        return crc.GetCurrentHashAsUInt32();
    }
}
