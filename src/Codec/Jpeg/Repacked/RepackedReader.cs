using OmegaK.Codec.Container;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Reads or skips the fields of a repacked file, forwards only. What it returns has passed its checksum.</summary>
internal sealed class RepackedReader
{
    private readonly CheckedReader _reader;
    private int _place;

    /// <param name="container">Just after its header.</param>
    public RepackedReader(ContainerReader container)
    {
        (_reader, Header) = (container.Fields, container.Header);
        if (!Header.IsRepacked)
            throw new OmkException("the file holds pixels, and no repacked JPEG");
        if ((Header.Features & ~Features.Attachments) != Features.Jpeg || Header is not { Lossy: null, Info.BitDepth: 8 })
            throw Damaged("its header does not suit a repacked JPEG");
        Jpeg = RepackedJpeg.Read(_reader);
        Check("the record of its JPEG");
    }

    public FileHeader Header { get; }

    public RepackedJpeg Jpeg { get; }

    /// <summary>The bytes read or skipped so far.</summary>
    public long Position => _reader.Position;

    public static OmkException Damaged(string cause) => new($"the file is damaged: {cause}");

    /// <summary>The JPEG of a file that stores it as bytes.</summary>
    public byte[] ReadStored() => Checked((int)Jpeg.Length, "its JPEG");

    /// <summary>The next part of a list, or null at its end.</summary>
    /// <param name="depth">How many pictures the list lies within.</param>
    public Part? ReadPart(int depth) => ReadPartHead(depth) switch
    {
        null => null,
        (PartKind.Picture, int length, _) => new(PartKind.Picture, length, []),
        var (kind, length, stored) => new(kind, length, Checked(stored, "a part of its JPEG")),
    };

    public int ReadBandCount()
    {
        int count = _reader.Number();
        Check("the count of its bands");
        return count;
    }

    public CodedBand ReadBand(int index)
    {
        (int coefficients, int quirks) = ReadBandHead();
        return new(_reader.Bytes(coefficients), Checked(quirks, $"band {index}"));
    }

    public void SkipBands(int count)
    {
        for (; count > 0; count--)
        {
            (int coefficients, int quirks) = ReadBandHead();
            Skip(coefficients + quirks, "a band");
        }
    }

    public void SkipParts(int depth)
    {
        while (ReadPartHead(depth) is var (kind, _, stored))
        {
            if (kind == PartKind.Picture)
                SkipPicture(depth + 1);
            else
                Skip(stored, "a part of its JPEG");
        }
    }

    /// <summary>Steps over all that follows the record, and checks that the file ends there.</summary>
    public void SkipAll()
    {
        if (Jpeg.StoredAsBytes)
        {
            Skip((int)Jpeg.Length, "its JPEG");
        }
        else
        {
            SkipPicture(depth: 0);
            SkipParts(depth: 0);
        }

        Finish();
    }

    /// <summary>Checks that the file ends here.</summary>
    public void Finish()
    {
        if (_reader.ReadSome(stackalloc byte[1]) != 0)
            throw Damaged("it goes on after its last part");
    }

    private void SkipPicture(int depth)
    {
        SkipParts(depth);
        SkipBands(ReadBandCount());
    }

    private (PartKind Kind, int Length, int Stored)? ReadPartHead(int depth)
    {
        int head = _reader.Number();
        if (head == 0)
            return null;
        (PartKind kind, int length) = ((PartKind)(head % 4), head / 4);
        int stored = kind switch { PartKind.Plain => length, PartKind.Picture => 0, _ => _reader.Number() };
        return length == 0 || stored > Limits.MaxTileBytes || (kind == PartKind.Picture && depth == Part.MaxDepth)
            ? throw Damaged("a part of its JPEG is not valid")
            : (kind, length, stored);
    }

    private (int Coefficients, int Quirks) ReadBandHead()
    {
        (int coefficients, int quirks) = (_reader.Number(), _reader.Number());
        return coefficients + quirks <= Limits.MaxTileBytes ? (coefficients, quirks) : throw Damaged("a band is too long");
    }

    /// <summary>A pipe has to deliver the bytes anyway, so there they are checked.</summary>
    private void Skip(int count, string what)
    {
        if (_reader.CanSeek)
        {
            _reader.SkipUnchecked(count);
            _place++;
        }
        else
        {
            Checked(count, what);
        }
    }

    private byte[] Checked(int count, string what)
    {
        byte[] bytes = _reader.Bytes(count);
        Check(what);
        return bytes;
    }

    private void Check(string what)
    {
        if (!_reader.ChecksumMatches(++_place))
            throw Damaged($"{what} fails its checksum");
    }
}
