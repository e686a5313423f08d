using OmegaK.Codec.Container;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>
/// Cuts what follows a picture in its file into attachments. MPF and XMP say where they start, but editors leave those stale, so
/// a claim counts only where the bytes bear it out. No byte is left out, whatever is claimed.
/// </summary>
internal sealed class Trailer
{
    /// <summary>A picture says what it is in its first segments.</summary>
    private const int HeadBytes = 1 << 16;

    private readonly ByteSource _source;
    private readonly long _start;
    private readonly SortedDictionary<long, Claim> _claims = [];

    private Trailer(ByteSource source, long start) => (_source, _start) = (source, start);

    private static ReadOnlySpan<byte> PaddingBytes => [0, 0xFF, (byte)' ', (byte)'\r', (byte)'\n'];

    /// <summary>Adds a file's bytes from <paramref name="start"/> on to its metadata, unless they are only padding.</summary>
    /// <param name="mpf">Where the file's MPF offsets count from.</param>
    public static PictureMetadata From(ByteSource source, long start, PictureMetadata metadata, long mpf = 0)
    {
        var trailer = new Trailer(source, start);
        if (trailer.EndOfRun(start, PaddingBytes) >= source.Length)
            return metadata;
        (long Offset, long Size)[] entries =
            metadata.Extras.FirstOrDefault(Mpf.IsOne) is { } index ? Mpf.Entries(index.Body) : [];
        entries = entries[..Math.Min(entries.Length, Limits.MaxAttachments)];
        trailer.TakeXmpClaims(metadata);
        for (int entry = 1; entry < entries.Length; entry++)
            trailer.TakeClaim(mpf + entries[entry].Offset, new(entries[entry].Size, MpfEntry: entry));
        return metadata with { Attachments = WithStaleEntries(trailer.Cut(), entries.Length) };
    }

    /// <summary>Gives the entries whose offsets led nowhere to the pictures that no entry led to, in order.</summary>
    private static List<Attachment> WithStaleEntries(List<Attachment> attachments, int entries)
    {
        Queue<int> stale = new(Enumerable.Range(1, Math.Max(0, entries - 1)).Except(attachments.Select(a => a.Label.MpfEntry)));
        return attachments.ConvertAll(attachment => attachment.Label is { IsPicture: true, MpfEntry: 0 } && stale.Count > 0
            ? attachment with { Label = attachment.Label with { MpfEntry = stale.Dequeue() } }
            : attachment);
    }

    private static AttachmentKind? KindOfItem(string words) =>
        words.Contains("gainmap", StringComparison.OrdinalIgnoreCase) ? AttachmentKind.GainMap
        : words.Contains("depth", StringComparison.OrdinalIgnoreCase) ? AttachmentKind.DepthMap
        : null;

    /// <summary>Items lie one after another, from the main picture's end or else back from the file's.</summary>
    private void TakeXmpClaims(PictureMetadata metadata)
    {
        long forward = _start;
        foreach (ReadOnlyMemory<byte> packet in Xmp.Packets(metadata))
        {
            foreach ((_, string offset) in Xmp.Read(packet, property => property.Name == Announcements.VideoOffset))
                TakeClaim(_source.Length - (Xmp.Number(offset) ?? 0), new(Length: 0));

            List<(long Length, long Padding, AttachmentKind? Kind)> items = [.. ItemsOf(packet).Take(Limits.MaxAttachments)];
            for (int i = 0; i < items.Count; i++)
            {
                long length = i == 0 ? 0 : items[i].Length;
                long backward = _source.Length - items[i..].Sum(item => item.Length) - items[(i + 1)..].Sum(item => item.Padding);
                var claim = new Claim(length, items[i].Kind);
                if (length > 0 && !TakeClaim(forward, claim) && TakeClaim(backward, claim))
                    forward = backward;
                forward += length + items[i].Padding;
            }
        }

        static IEnumerable<(long, long, AttachmentKind?)> ItemsOf(ReadOnlyMemory<byte> packet) =>
            from field in Xmp.Read(packet, property => property is { Prefix: "Item", Item: > 0, Name: not "Item:xmlns" })
            group field by field.Property.Item into item
            let numbers = item.ToLookup(f => f.Property.Name, f => Math.Min(Xmp.Number(f.Value) ?? 0, int.MaxValue))
            select (numbers[Announcements.ItemLength].FirstOrDefault(), numbers["Item:Padding"].FirstOrDefault(),
                KindOfItem(string.Join(' ', item.Select(field => field.Value))));
    }

    private bool TakeClaim(long position, Claim claim)
    {
        if (position < _start || position >= _source.Length || SignatureAt(position) == AttachmentKind.Trailer)
            return false;
        _claims[position] = _claims.TryGetValue(position, out Claim? known) && known.Length > 0
            ? known with { MpfEntry = Math.Max(known.MpfEntry, claim.MpfEntry) }
            : claim;
        return true;
    }

    private List<Attachment> Cut()
    {
        List<Attachment> attachments = [];
        for (long start = _start, end; start < _source.Length; start = end)
        {
            bool isLast = attachments.Count == Limits.MaxAttachments - 1;
            (AttachmentKind kind, end) = isLast ? (AttachmentKind.Trailer, _source.Length) : PartAt(start);

            // What is too long for a label is far over the format's limit, and will be refused as that.
            end = end - start > int.MaxValue ? _source.Length : end;
            int entry = _claims.GetValueOrDefault(start)?.MpfEntry ?? 0;
            var label = new AttachmentLabel(kind, (int)Math.Min(end - start, int.MaxValue), entry);
            long first = start;
            attachments.Add(new(label, block => Read(first + (long)block * AttachmentLabel.BlockBytes, label.LengthOf(block))));
        }

        return attachments;
    }

    private (AttachmentKind Kind, long End) PartAt(long start)
    {
        Claim? claim = _claims.GetValueOrDefault(start);
        long next = _claims.Keys.FirstOrDefault(position => position > start, _source.Length);
        long claimed = claim?.Length > 0 ? Math.Min(start + claim.Length, next) : start;
        AttachmentKind kind = SignatureAt(start);
        if (kind == AttachmentKind.Trailer)
        {
            long end = Math.Min(EndOfRun(start, [0]), next);
            return end > start && (end == next || SignatureAt(end) == AttachmentKind.SecondPicture)
                ? (AttachmentKind.Padding, end)
                : (kind, next);
        }

        long? last = Read(start, 1) is [(byte)JpegMarker.Fill] ? EndOfJpeg(start, next) : null;
        long stop = last is long found ? Math.Max(found, claimed) : claimed > start ? claimed : next;
        if (kind == AttachmentKind.SecondPicture)
            kind = claim?.Kind ?? KindOfPicture(Read(start, Math.Min(HeadBytes, stop - start)));
        return (kind, stop);
    }

    /// <summary>Where a JPEG stream ends, if it does before a limit. It need not be one that can be decoded.</summary>
    private long? EndOfJpeg(long start, long limit)
    {
        for (_source.Position = start; _source.SkipPast((byte)JpegMarker.Fill) && _source.Position < limit;)
        {
            var marker = (JpegMarker)_source.ReadByte();
            if (marker == JpegMarker.End)
                return _source.Position;
            if (marker == JpegMarker.Fill)
                _source.Position--;
            else if (marker is >= JpegMarker.Baseline and not (>= JpegMarker.FirstRestart and <= JpegMarker.Start))
                SkipSegment();
        }

        return null;
    }

    private void SkipSegment()
    {
        long length = _source.Remaining < 2 ? 2 : _source.ReadByte() << 8 | _source.ReadByte();
        _source.Skip(Math.Clamp(length - 2, 0, _source.Remaining));
    }

    private static AttachmentKind KindOfPicture(ReadOnlySpan<byte> head) =>
        Has(head, "hdr-gain-map"u8) || Has(head, "HDRGainMap"u8) || Has(head, "hdrgainmap"u8)
            || Has(head, Announcements.GainMapPrefix)
            ? AttachmentKind.GainMap
            : Has(head, "ns.apple.com/depthData"u8) ? AttachmentKind.DepthMap : AttachmentKind.SecondPicture;

    private static bool Has(ReadOnlySpan<byte> head, ReadOnlySpan<byte> text) => head.IndexOf(text) >= 0;

    private AttachmentKind SignatureAt(long position) => Read(position, 8) switch
    {
        [0xFF, 0xD8, 0xFF, ..] or [0x89, (byte)'P', (byte)'N', (byte)'G', ..] => AttachmentKind.SecondPicture,
        [_, _, _, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p'] => AttachmentKind.Video,
        _ => AttachmentKind.Trailer,
    };

    /// <summary>Where the first byte that is none of these lies, or else the file's end.</summary>
    private long EndOfRun(long position, ReadOnlySpan<byte> bytes)
    {
        const int Step = 4096;
        for (; position < _source.Length; position += Step)
        {
            if (Read(position, Step).AsSpan().IndexOfAnyExcept(bytes) is >= 0 and int at)
                return position + at;
        }

        return _source.Length;
    }

    private byte[] Read(long position, long most)
    {
        _source.Position = position;
        return _source.ReadBytes(Math.Min(most, _source.Remaining));
    }

    /// <summary>What metadata says of the attachment at some position. A length of 0 is unknown.</summary>
    private sealed record Claim(long Length, AttachmentKind? Kind = null, int MpfEntry = 0);
}
