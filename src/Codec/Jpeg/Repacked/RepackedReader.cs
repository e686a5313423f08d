using OmegaK.Codec.Container;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Reads or skips the fields of a repacked file, forwards only. What it returns has passed its checksum.</summary>
internal sealed class RepackedReader
{
    /// <summary>The memory of a part or a band, beside its bytes.</summary>
    private const int ObjectBytes = 100;

    private readonly CheckedReader _reader;
    private long _counted;
    private int _place;

    /// <param name="container">Just after its header.</param>
    public RepackedReader(ContainerReader container)
    {
        (_reader, Header) = (container.Fields, container.Header);
        if (!Header.IsRepacked)
            throw new OmkException("the file holds pixels, and no repacked JPEG");
        Jpeg = RepackedJpeg.Read(_reader);
        Check("the record of its JPEG");
        Features allowed = Jpeg.StoredAsBytes ? Features.Jpeg : Features.Jpeg | Features.Attachments;
        if (!allowed.HasFlag(Header.Features) || Header is not { Lossy: null, Info.BitDepth: 8 })
            throw Damaged("its header does not suit a repacked JPEG");
        Count("header");
        if (PreviewSection.In(Header) is { } preview)
            (Sizes["header"], Sizes["preview"]) = (Sizes["header"] - preview.Size, preview.Size);
    }

    public FileHeader Header { get; }

    public RepackedJpeg Jpeg { get; }

    /// <summary>The bytes of each section that has been counted.</summary>
    public OrderedDictionary<string, long> Sizes { get; } = [];

    /// <summary>The place of the last checksum.</summary>
    public int Place => _place;

    public static OmkException Damaged(string cause) => new($"the file is damaged: {cause}");

    /// <summary>Counts the bytes since the last call to a section.</summary>
    public void Count(string section) =>
        (Sizes[section], _counted) = (Sizes.GetValueOrDefault(section) + _reader.Position - _counted, _reader.Position);

    /// <summary>The JPEG of a file that stores it as bytes.</summary>
    public byte[] ReadStored() => Checked((int)Jpeg.Length, "its JPEG");

    /// <summary>A list of parts, each read as it is asked for.</summary>
    /// <param name="held">Whether the caller keeps them all.</param>
    /// <param name="depth">How many pictures the list lies within.</param>
    public IEnumerable<Part> ReadParts(bool held = false, int depth = 0)
    {
        while (ReadPartHead(depth) is var (kind, length, stored))
        {
            Part part = kind == PartKind.Picture
                ? new(kind, length, [], ReadPicture(depth + 1))
                : new(kind, length, Checked(stored, "a part of its JPEG"));
            _reader.Memory.Take(held ? stored + ObjectBytes : 0, "the JPEG's parts");
            yield return part;
        }
    }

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

    /// <summary>Reads the band that should start at a position, whatever was read or has failed before.</summary>
    public CodedBand ReadBandAt(long position, int place, int index)
    {
        _reader.MoveTo(position);
        _place = place - 1;
        return ReadBand(index);
    }

    public void SkipBands(int count)
    {
        for (; count > 0; count--)
            Skip(ReadBandHead().Bytes, "a band");
    }

    /// <summary>Steps over all that follows the record, and checks that the file ends there.</summary>
    public void SkipAll()
    {
        if (Jpeg.StoredAsBytes)
            Skip((int)Jpeg.Length, "its JPEG");
        else
            SkipPicture(depth: 0);
        Finish();
    }

    /// <summary>Passes the lists of parts that follow the last band, and checks that the file ends there.</summary>
    /// <param name="read">Reads a list, which is an attachment or has no label. By default it is stepped over.</param>
    public void Finish(Action<AttachmentLabel?>? read = null)
    {
        if (!Jpeg.StoredAsBytes)
        {
            Count("bands");
            foreach (AttachmentLabel? label in Header.Attachments.Select(label => (AttachmentLabel?)label).DefaultIfEmpty())
            {
                (read ?? (_ => SkipParts(depth: 0)))(label);

                // In most files nothing follows the picture, and the list is one byte.
                Count(label?.Name ?? (_reader.Position > _counted + 1 ? "trailer" : "bands"));
            }
        }

        if (_reader.ReadSome(stackalloc byte[1]) != 0)
            throw Damaged("it goes on after its last part");
    }

    private CodedPicture ReadPicture(int depth)
    {
        Part[] segments = [.. ReadParts(held: true, depth)];
        List<CodedBand> bands = [];
        for (int count = ReadBandCount(); bands.Count < count;)
        {
            bands.Add(ReadBand(bands.Count));
            _reader.Memory.Take(bands[^1].Bytes + ObjectBytes, "the JPEG's parts");
        }

        return new(segments, bands);
    }

    private void SkipParts(int depth)
    {
        while (ReadPartHead(depth) is var (kind, _, stored))
        {
            if (kind == PartKind.Picture)
                SkipPicture(depth + 1);
            else
                Skip(stored, "a part of its JPEG");
        }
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

    private BandHead ReadBandHead() =>
        BandHead.Read(_reader) is { Bytes: <= Limits.MaxTileBytes } head ? head : throw Damaged("a band is too long");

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
