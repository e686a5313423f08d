using System.Text;
using OmegaK.Codec.Container;

namespace OmegaK.Codec.Metadata;

/// <summary>Copies EXIF's fields out of a directory, to be written elsewhere in the same byte order.</summary>
internal sealed class ExifFields(Action<Loss>? warn)
{
    /// <summary>The root, EXIF's own directory, and its interoperability directory. A limit also ends any loop.</summary>
    private const int MaxDepth = 2;

    private long _bytes;

    /// <summary>How the makers' notes start whose offsets count from the note itself, so that they can be moved.</summary>
    private static IEnumerable<string> MovableNotes =>
        ["Nikon\0\x02", "Apple iOS\0", "FUJIFILM", "GENERALE", "OLYMPUS\0", "OM SYSTEM\0", "PENTAX \0"];

    /// <summary>The fields of the root that are wanted, with the directories that they lead to.</summary>
    public static List<TiffField> Copy(TiffDirectory root, Func<TiffTag, bool> wanted, Action<Loss>? warn) =>
        new ExifFields(warn).Copy(root, root.Tags.Where(tag => wanted(tag) && !IsOffset(tag)), 0);

    /// <summary>Replaces each field, at any depth, by what <paramref name="change"/> makes of it. Null drops it.</summary>
    public static List<TiffField> Change(List<TiffField> fields, Func<TiffField, TiffField?> change) =>
    [
        .. fields.Select(f => f.Directory is null ? change(f) : f with { Directory = Change(f.Directory, change) })
            .OfType<TiffField>(),
    ];

    /// <summary>Whether two pictures' EXIF gives a field different values. A thumbnail or a new order is no matter.</summary>
    public static bool Disagree(ReadOnlyMemory<byte> a, ReadOnlyMemory<byte> b)
    {
        static IEnumerable<(TiffTag Parent, TiffField Field)> Flatten(List<TiffField> fields, TiffTag parent) =>
            fields.SelectMany(field => field.Directory is null ? [(parent, field)] : Flatten(field.Directory, field.Tag));
        static ILookup<(TiffTag, TiffTag), ReadOnlyMemory<byte>>? Values(ReadOnlyMemory<byte> exif) => Exif.Read(exif, root =>
            Flatten(Copy(root, _ => true, warn: null), default).ToLookup(f => (f.Parent, f.Field.Tag), f => f.Field.Values));

        return Values(a) is { } first && Values(b) is { } second
            ? first.Any(field => second[field.Key].Take(1).Any(values => !values.Span.SequenceEqual(field.First().Span)))
            : !a.IsEmpty && !b.IsEmpty && !a.Span.SequenceEqual(b.Span);
    }

    /// <summary>The tags that say where other bytes of the file lie, and how many there are.</summary>
    private static bool IsOffset(TiffTag tag) => tag is TiffTag.StripOffsets or TiffTag.StripByteCounts or TiffTag.TileOffsets
        or TiffTag.TileByteCounts or TiffTag.SubDirectories or TiffTag.ThumbnailOffset or TiffTag.ThumbnailLength;

    /// <summary>Editors often leave a pointer to what they did not copy, so an unreadable field is only a warning.</summary>
    private List<TiffField> Copy(TiffDirectory directory, IEnumerable<TiffTag> tags, int depth)
    {
        List<TiffField> fields = [];
        foreach (TiffTag tag in tags)
        {
            try
            {
                fields.Add(Copy(directory, tag, depth));
            }
            catch (OmkException)
            {
                warn?.Invoke(new($"the EXIF field {tag} is damaged, too large or cannot be moved, and was dropped", "exifField"));
            }
        }

        return fields;
    }

    private TiffField Copy(TiffDirectory directory, TiffTag tag, int depth)
    {
        if (depth < MaxDepth && tag is TiffTag.ExifDirectory or TiffTag.GpsDirectory or TiffTag.InteroperabilityDirectory
            && directory.Child(tag) is { } child)
        {
            return new(tag, TiffType.Long, default, Copy(child, child.Tags, depth + 1));
        }

        // Half of the limit is left for the other kinds of metadata.
        bool fits = _bytes + directory.Length(tag) <= Limits.MaxMetadataBytes / 2;
        if (!fits || directory.TypeOf(tag) is TiffType.Directory or TiffType.Directory8)
            throw new OmkException("the field cannot be copied");
        TiffField field = directory.Field(tag);
        _bytes += field.Values.Length;

        // Most makers' notes hold offsets from the start of the file.
        return tag == TiffTag.MakerNote && depth == 1 && !IsMovable(field.Values)
            ? field with { Position = directory.PositionOf(tag) }
            : field;
    }

    private static bool IsMovable(ReadOnlyMemory<byte> note) =>
        MovableNotes.Any(start => note.Span.StartsWith(Encoding.Latin1.GetBytes(start)));
}
