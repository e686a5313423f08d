using System.Buffers.Binary;

namespace OmegaK.Codec.Metadata;

/// <summary>A field to be written: its values in little-endian order, or else the directory that it points to.</summary>
internal sealed record TiffField(TiffTag Tag, TiffType Type, ReadOnlyMemory<byte> Values, List<TiffField>? Directory = null)
{
    private const int HeaderBytes = 8, EntryBytes = 12, InlineBytes = 4;

    public static TiffField Of(TiffTag tag, TiffType type, params ReadOnlySpan<long> numbers)
    {
        int size = type.NumberBytes();
        byte[] values = new byte[numbers.Length * size];
        for (int i = 0; i < values.Length; i++)
            values[i] = (byte)(numbers[i / size] >> (8 * (i % size)));
        return new TiffField(tag, type, values);
    }

    /// <summary>A TIFF header and one directory: the start of a TIFF file, or all of EXIF.</summary>
    public static byte[] ToFile(List<TiffField> fields)
    {
        using var file = new MemoryStream();
        file.Write([.. "II*\0"u8, HeaderBytes, 0, 0, 0]);
        Append(file, fields);
        return file.ToArray();
    }

    private static void Append(MemoryStream file, List<TiffField> fields)
    {
        long start = file.Length;
        byte[] table = new byte[2 + fields.Count * EntryBytes + 4];
        BinaryPrimitives.WriteUInt16LittleEndian(table, (ushort)fields.Count);
        file.Write(table);
        int at = 2 - EntryBytes;
        foreach (TiffField field in fields.OrderBy(field => field.Tag))
            field.Append(file, table.AsSpan(at += EntryBytes, EntryBytes));
        table.CopyTo(file.GetBuffer(), start);
    }

    private void Append(MemoryStream file, Span<byte> entry)
    {
        BinaryPrimitives.WriteUInt16LittleEndian(entry, (ushort)Tag);
        BinaryPrimitives.WriteUInt16LittleEndian(entry[2..], (ushort)Type);
        BinaryPrimitives.WriteInt32LittleEndian(entry[4..], Directory is null ? Values.Length / Type.ValueBytes() : 1);
        if (Directory is null && Values.Length <= InlineBytes)
        {
            Values.Span.CopyTo(entry[8..]);
            return;
        }
        BinaryPrimitives.WriteInt32LittleEndian(entry[8..], (int)file.Length);
        if (Directory is not null)
            Append(file, Directory);
        file.Write(Values.Span);

        // Every offset must be even.
        if (file.Length % 2 == 1)
            file.WriteByte(0);
    }
}
