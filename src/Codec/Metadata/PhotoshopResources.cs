using System.Buffers.Binary;

namespace OmegaK.Codec.Metadata;

/// <summary>Photoshop's list of image resources, which is where JPEG files hold IPTC's records.</summary>
internal static class PhotoshopResources
{
    public const int Iptc = 0x0404;

    private const byte RecordMarker = 0x1C;

    /// <summary>A signature, a number, the shortest name, and a length.</summary>
    private const int LeastBytes = 12;

    private static ReadOnlySpan<byte> Signature => "8BIM"u8;

    public static bool IsThumbnail(int id) => id is 0x0409 or 0x040C;

    /// <summary>Whether a resource is IPTC's records, their digest, the resolution, or the copyright's flag or address.</summary>
    public static bool IsDescriptive(int id) => id is Iptc or 0x0425 or 0x03ED or 0x040A or 0x040B;

    /// <summary>Bare IPTC records as a resource. What is a list of resources already stays one.</summary>
    public static ReadOnlyMemory<byte> Wrap(ReadOnlyMemory<byte> records)
    {
        if (records.IsEmpty || records.Span.StartsWith(Signature))
            return records;
        byte[] resource =
            [.. Signature, Iptc >> 8, Iptc & 0xFF, 0, 0, 0, 0, 0, 0, .. records.Span, .. new byte[records.Length % 2]];
        BinaryPrimitives.WriteInt32BigEndian(resource.AsSpan(8), records.Length);
        return resource;
    }

    /// <summary>Each resource, whole and its content alone. Bytes that are no resource come last, with the number -1.</summary>
    public static IEnumerable<(int Id, ReadOnlyMemory<byte> Whole, ReadOnlyMemory<byte> Content)> Split(ReadOnlyMemory<byte> list)
    {
        while (list.Length >= LeastBytes && list.Span[0] != 0)
        {
            // The name, with its length, and the content are each padded to an even length.
            int start = LeastBytes + (list.Span[6] & ~1);
            long end = start > list.Length ? start : (long)start + BinaryPrimitives.ReadUInt32BigEndian(list.Span[(start - 4)..]);
            if (end > list.Length)
                break;
            int next = (int)Math.Min(end + end % 2, list.Length);
            yield return (BinaryPrimitives.ReadUInt16BigEndian(list.Span[4..]), list[..next], list[start..(int)end]);
            list = list[next..];
        }

        if (list.Span.ContainsAnyExcept((byte)0))
            yield return (-1, list, list);
    }

    public static ReadOnlyMemory<byte> Find(ReadOnlyMemory<byte> list, int id) =>
        Split(list).FirstOrDefault(resource => resource.Id == id).Content;

    public static ReadOnlyMemory<byte> Keep(ReadOnlyMemory<byte> list, Func<int, bool> kept)
    {
        using var shorter = new MemoryStream();
        foreach ((_, ReadOnlyMemory<byte> whole, _) in Split(list).Where(resource => kept(resource.Id)))
            shorter.Write(whole.Span);
        return shorter.ToArray();
    }

    public static ReadOnlyMemory<byte> WithoutIptc(ReadOnlyMemory<byte> list) => Keep(list, id => id != Iptc);

    public static byte[] WithIptc(ReadOnlyMemory<byte> list, byte[] records) =>
        [.. Wrap(records).Span, .. WithoutIptc(list).Span];

    /// <summary>IPTC's records without 2:200 to 2:202, which hold a preview; null if they have none.</summary>
    public static byte[]? WithoutPreview(ReadOnlySpan<byte> records)
    {
        using var kept = new MemoryStream();
        bool found = false;
        while (records is [RecordMarker, var record, var dataset, var high, var low, ..])
        {
            // A length's top bit says that the rest counts the bytes of a longer one.
            int start = (int)Math.Min(5 + (high >= 0x80 ? Math.Min((int)low, 4) : 0), records.Length);
            long length = high >= 0x80 ? 0 : high << 8 | low;
            foreach (byte digit in records[5..start])
                length = length << 8 | digit;
            int end = (int)Math.Min(start + length, records.Length);
            if (record == 2 && dataset is >= 200 and <= 202)
                found = true;
            else
                kept.Write(records[..end]);
            records = records[end..];
        }

        return found ? kept.ToArray() : null;
    }
}
