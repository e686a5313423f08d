namespace OmegaK.Codec.Metadata;

/// <summary>A field to be written: its values in little-endian order, or else the directory that it points to.</summary>
internal sealed record TiffField(TiffTag Tag, TiffType Type, ReadOnlyMemory<byte> Values, List<TiffField>? Directory = null)
{
    private const int HeaderBytes = 8, EntryBytes = 12, InlineBytes = 4;

    /// <summary>Where in the file its values must lie, if they hold offsets.</summary>
    public long? Position { get; init; }

    private bool IsPinned => Position >= HeaderBytes && Values.Length > InlineBytes;

    public static TiffField Of(TiffTag tag, TiffType type, params ReadOnlySpan<long> numbers)
    {
        int size = type.NumberBytes();
        byte[] values = new byte[numbers.Length * size];
        for (int i = 0; i < values.Length; i++)
            values[i] = (byte)(numbers[i / size] >> (8 * (i % size)));
        return new TiffField(tag, type, values);
    }

    /// <summary>A TIFF header and one directory: the start of a TIFF file, or all of EXIF.</summary>
    /// <param name="origin">The file that the fields come from. It stays around a pinned one, which may point into it.</param>
    public static byte[] ToFile(List<TiffField> fields, bool bigEndian = false, ReadOnlySpan<byte> origin = default)
    {
        using var file = new MemoryStream();
        foreach (TiffField field in Pinned(fields))
        {
            file.Write(file.Length == 0 ? origin : []);
            file.Position = field.Position ?? 0;
            file.Write(field.Ordered(bigEndian));
        }

        long start = Math.Max(HeaderBytes, file.Length + file.Length % 2);
        file.SetLength(start);
        file.Position = 0;
        file.Write([.. bigEndian ? "MM\0*"u8 : "II*\0"u8, .. Number(TiffType.Long, start, bigEndian)]);
        Append(file, fields, bigEndian);
        return file.ToArray();
    }

    private static IEnumerable<TiffField> Pinned(List<TiffField> fields) =>
        fields.SelectMany(field => field.IsPinned ? [field] : Pinned(field.Directory ?? []));

    private static byte[] Number(TiffType type, long value, bool bigEndian) => Of(default, type, value).Ordered(bigEndian);

    private static void Append(MemoryStream file, List<TiffField> fields, bool bigEndian)
    {
        long start = file.Length;
        file.SetLength(start + 2 + fields.Count * EntryBytes + 4);
        byte[] entries = [.. fields.OrderBy(field => field.Tag).SelectMany(field => field.Append(file, bigEndian))];
        file.Position = start;
        file.Write([.. Number(TiffType.Short, fields.Count, bigEndian), .. entries]);
    }

    /// <summary>Appends what does not fit the field's entry, and returns the entry.</summary>
    private byte[] Append(MemoryStream file, bool bigEndian)
    {
        byte[] head =
        [
            .. Number(TiffType.Short, (int)Tag, bigEndian), .. Number(TiffType.Short, (int)Type, bigEndian),
            .. Number(TiffType.Long, Directory is null ? Values.Length / Type.ValueBytes() : 1, bigEndian),
        ];
        if (Directory is null && Values.Length <= InlineBytes)
            return [.. head, .. Ordered(bigEndian), .. new byte[InlineBytes - Values.Length]];
        long offset = file.Position = file.Length;
        if (Directory is not null)
            Append(file, Directory, bigEndian);
        else if (!IsPinned)
            file.Write(Ordered(bigEndian));

        // Every offset must be even.
        file.SetLength(file.Length + file.Length % 2);
        return [.. head, .. Number(TiffType.Long, IsPinned ? Position ?? 0 : offset, bigEndian)];
    }

    private byte[] Ordered(bool bigEndian)
    {
        byte[] values = Values.ToArray();
        for (int at = 0, size = Type.NumberBytes(); bigEndian && size > 1 && at < values.Length; at += size)
            values.AsSpan(at, size).Reverse();
        return values;
    }
}
