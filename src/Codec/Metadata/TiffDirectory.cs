using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>A directory of tagged fields, in TIFF, BigTIFF or EXIF. Values are read only when asked for.</summary>
internal sealed class TiffDirectory
{
    private const int BigTiffVersion = 43;

    private readonly ByteSource _source;
    private readonly int _offsetBytes;
    private readonly Dictionary<TiffTag, Entry> _entries = [];
    private readonly long _next, _nextPosition;

    private TiffDirectory(ByteSource source, long position, int offsetBytes)
    {
        (_source, _offsetBytes) = (source, offsetBytes);
        source.Position = position;
        long count = source.ReadNumber(offsetBytes == 4 ? 2 : 8);
        if (count is < 0 or > ushort.MaxValue)
            throw source.Damaged("a directory has more fields than there are tags");
        for (int i = 0; i < count; i++)
            ReadEntry();
        _nextPosition = source.Position;
        _next = source.Remaining >= offsetBytes ? source.ReadNumber(offsetBytes) : 0;
    }

    public IEnumerable<TiffTag> Tags => _entries.Keys;

    public bool BigEndian => _source.BigEndian;

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head is [(byte)'I', (byte)'I', 42 or BigTiffVersion, 0, ..] or [(byte)'M', (byte)'M', 0, 42 or BigTiffVersion, ..];

    public static TiffDirectory ReadFirst(ByteSource source)
    {
        source.BigEndian = source.ReadUInt16() == ('M' << 8 | 'M');
        int offsetBytes = source.ReadUInt16() == BigTiffVersion ? 8 : 4;
        source.Position = offsetBytes;
        return new TiffDirectory(source, source.ReadNumber(offsetBytes), offsetBytes);
    }

    public TiffDirectory? Next() => _next == 0 ? null : new(_source, _next, _offsetBytes);

    public TiffDirectory? Child(TiffTag tag) => Has(tag) ? new(_source, Number(tag, 0), _offsetBytes) : null;

    public bool Has(TiffTag tag) => _entries.ContainsKey(tag);

    public long Count(TiffTag tag) => _entries.GetValueOrDefault(tag).Count;

    public TiffType TypeOf(TiffTag tag) => _entries.GetValueOrDefault(tag).Type;

    /// <summary>The bytes of a field's values.</summary>
    public long Length(TiffTag tag) => Count(tag) * TypeOf(tag).ValueBytes();

    /// <summary>Where a field's values lie.</summary>
    public long PositionOf(TiffTag tag) => _entries.GetValueOrDefault(tag).Position;

    public long Number(TiffTag tag, long absent) => Has(tag) ? NumberAt(tag, 0) : absent;

    public long NumberAt(TiffTag tag, long index)
    {
        if (index >= Count(tag))
            throw _source.Damaged($"the field {tag} is missing or too short");
        Entry entry = _entries[tag];
        _source.Position = entry.Position;
        _source.Skip(index * entry.Type.ValueBytes());
        return _source.ReadNumber(entry.Type.NumberBytes());
    }

    public double Ratio(TiffTag tag, int index = 0)
    {
        double numerator = Has(tag) ? NumberAt(tag, index) : 0;
        return TypeOf(tag) == TiffType.Rational ? numerator / _source.ReadUInt32() : numerator;
    }

    /// <summary>Every value of a field that is known to have few.</summary>
    public double[] Ratios(TiffTag tag) => [.. Enumerable.Range(0, (int)Count(tag)).Select(index => Ratio(tag, index))];

    /// <summary>A field's bytes as stored; empty if it is absent.</summary>
    public byte[] Bytes(TiffTag tag)
    {
        if (!_entries.TryGetValue(tag, out Entry entry))
            return [];
        _source.Position = entry.Position;
        return _source.ReadMetadata(entry.Count * entry.Type.ValueBytes());
    }

    /// <summary>A field as it can be written to another file.</summary>
    public TiffField Field(TiffTag tag)
    {
        (TiffType type, byte[] values) = (_entries[tag].Type, Bytes(tag));
        for (int at = 0; _source.BigEndian && at < values.Length; at += type.NumberBytes())
            values.AsSpan(at, type.NumberBytes()).Reverse();
        return new TiffField(tag, type, values);
    }

    /// <summary>Sets a field's first number in a copy of the file, if the field is there and can hold it.</summary>
    public void Overwrite(Span<byte> copy, TiffTag tag, long value)
    {
        if (_entries.TryGetValue(tag, out Entry entry))
            Put(copy, entry.Position, entry.Type.NumberBytes(), value);
    }

    /// <summary>Sets a field's count of values in a copy of the file, if the field is there.</summary>
    public void OverwriteCount(Span<byte> copy, TiffTag tag, long count)
    {
        if (_entries.TryGetValue(tag, out Entry entry))
            Put(copy, entry.CountPosition, _offsetBytes, count);
    }

    /// <summary>Makes this the last directory in a copy of the file.</summary>
    public void UnlinkNext(Span<byte> copy)
    {
        if (_next != 0)
            copy.Slice((int)_nextPosition, _offsetBytes).Clear();
    }

    /// <summary>Exchanges two fields' values in a copy of the file, if both are there.</summary>
    public void Swap(Span<byte> copy, TiffTag first, TiffTag second)
    {
        if (!_entries.TryGetValue(first, out Entry one) || !_entries.TryGetValue(second, out Entry other))
            return;
        if (one.Type == other.Type && one.Count == other.Count)
        {
            (byte[] firstValues, byte[] secondValues) = (Bytes(first), Bytes(second));
            firstValues.CopyTo(copy[(int)other.Position..]);
            secondValues.CopyTo(copy[(int)one.Position..]);
            return;
        }
        Overwrite(copy, first, Number(second, 0));
        Overwrite(copy, second, Number(first, 0));
    }

    private void Put(Span<byte> copy, long position, int size, long value)
    {
        if (position < 0 || position > copy.Length - size || (size < 8 && value >> (8 * size) != 0))
            return;
        for (int i = 0; i < size; i++)
            copy[(int)position + (BigEndian ? size - 1 - i : i)] = (byte)(value >> (8 * i));
    }

    private void ReadEntry()
    {
        var tag = (TiffTag)_source.ReadUInt16();
        var type = (TiffType)_source.ReadUInt16();
        long count = _source.ReadNumber(_offsetBytes);
        long inline = _source.Position;
        long offset = _source.ReadNumber(_offsetBytes);
        long position = count * type.ValueBytes() <= _offsetBytes ? inline : offset;

        // TIFF asks that a field of unknown type be skipped.
        if (type.ValueBytes() > 0 && count is > 0 and <= uint.MaxValue)
            _entries.TryAdd(tag, new Entry(type, count, position, CountPosition: inline - _offsetBytes));
    }

    private readonly record struct Entry(TiffType Type, long Count, long Position, long CountPosition);
}
