using System.Buffers.Binary;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>The index of the pictures in a JPEG file (CIPA DC-007). Its offsets count from its own TIFF header.</summary>
internal static class Mpf
{
    private const int EntryBytes = 16, SizeField = 4, OffsetField = 8, DependentsField = 12;

    public static ReadOnlySpan<byte> Prefix => "MPF\0"u8;

    public static bool IsOne(Extra extra) => extra.IsSegment(2, Prefix);

    /// <summary>Where offsets count from, if the APP2 segment that lies here is an index; and else 0.</summary>
    public static long OriginIn(ByteSource source, long start, long end)
    {
        const int MarkerAndLength = 4;
        source.Position = start + MarkerAndLength;
        return Prefix.SequenceEqual(source.ReadBytes(Math.Min(Prefix.Length, end - source.Position))) ? source.Position : 0;
    }

    /// <summary>The offset and size of each picture, the main one included.</summary>
    public static (long Offset, long Size)[] Entries(ReadOnlyMemory<byte> segment) => Exif.Read(segment[Prefix.Length..], index =>
        index.Bytes(TiffTag.MpEntries).Chunk(EntryBytes).Where(entry => entry.Length == EntryBytes)
            .Select(entry => (Field(entry, OffsetField, index.BigEndian), Field(entry, SizeField, index.BigEndian)))
            .ToArray()) ?? [];

    /// <summary>Rewrites an index in place for a new file. Pictures that are not there are struck off.</summary>
    /// <param name="position">Where in the file the segment's body starts.</param>
    /// <param name="mainLength">The bytes of the main picture, which the attachments follow.</param>
    public static void Mend(Memory<byte> segment, long position, long mainLength, IReadOnlyList<Attachment> attachments)
    {
        Dictionary<int, (long Offset, long Size)> places = new() { [0] = (0, mainLength) };
        long offset = mainLength - position - Prefix.Length;
        foreach (AttachmentLabel label in attachments.Select(attachment => attachment.Label))
        {
            places.TryAdd(label.MpfEntry, (offset, label.Length));
            offset += label.Length;
        }

        Memory<byte> tiff = segment[Prefix.Length..];
        Exif.Read(tiff, index =>
        {
            byte[] old = index.Bytes(TiffTag.MpEntries);
            int[] kept = [.. Enumerable.Range(0, old.Length / EntryBytes).Where(places.ContainsKey)];
            if (kept.Length == 0 || old.Length != index.Count(TiffTag.MpEntries))
                return false;
            foreach ((int place, int was) in kept.Index())
            {
                Span<byte> entry = tiff.Span.Slice((int)index.PositionOf(TiffTag.MpEntries) + place * EntryBytes, EntryBytes);
                old.AsSpan(was * EntryBytes, EntryBytes).CopyTo(entry);
                SetField(entry, OffsetField, places[was].Offset, index.BigEndian);
                SetField(entry, SizeField, places[was].Size, index.BigEndian);

                // An entry names the pictures that depend on it by their places, which have moved.
                if (kept.Length < old.Length / EntryBytes)
                    entry[DependentsField..].Clear();
            }

            index.Overwrite(tiff.Span, TiffTag.MpCount, kept.Length);
            index.OverwriteCount(tiff.Span, TiffTag.MpEntries, kept.Length * EntryBytes);
            return true;
        });
    }

    private static long Field(ReadOnlySpan<byte> entry, int at, bool bigEndian) =>
        bigEndian ? BinaryPrimitives.ReadUInt32BigEndian(entry[at..]) : BinaryPrimitives.ReadUInt32LittleEndian(entry[at..]);

    private static void SetField(Span<byte> entry, int at, long value, bool bigEndian) =>
        BinaryPrimitives.WriteUInt32LittleEndian(
            entry[at..], bigEndian ? BinaryPrimitives.ReverseEndianness((uint)value) : (uint)value);
}
