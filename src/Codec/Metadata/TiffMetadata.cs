namespace OmegaK.Codec.Metadata;

/// <summary>Metadata from a TIFF directory, and back. In TIFF, EXIF's fields lie among those that describe the pixels.</summary>
internal static class TiffMetadata
{
    private const int NoUnit = 1, Inches = 2, Centimetres = 3;

    private static readonly TiffTag[] ExifTags =
    [
        TiffTag.DocumentName, TiffTag.Description, TiffTag.Make, TiffTag.Model, TiffTag.Orientation, TiffTag.Software,
        TiffTag.DateTime, TiffTag.Artist, TiffTag.Copyright, TiffTag.ExifDirectory, TiffTag.GpsDirectory,
    ];

    public static PictureMetadata Read(TiffDirectory directory, Action<string>? warn)
    {
        List<TiffField> exif = CopyExif(directory, warn);
        if (directory.Number(TiffTag.Orientation, 1) == 1 && exif is [{ Tag: TiffTag.Orientation }])
            exif.Clear();
        return new PictureMetadata
        {
            IccProfile = directory.Bytes(TiffTag.IccProfile),
            Xmp = directory.Bytes(TiffTag.Xmp),
            Exif = exif.Count == 0 ? default : TiffField.ToFile(exif),
            Resolution = ReadResolution(directory),
        };
    }

    public static ReadOnlyMemory<byte> ReadResolution(TiffDirectory directory) => Resolution.Encode(
        directory.Ratio(TiffTag.XResolution),
        directory.Ratio(TiffTag.YResolution),
        directory.Number(TiffTag.ResolutionUnit, Inches) switch
        {
            Inches => Resolution.Inch,
            Centimetres => Resolution.Centimetre,
            _ => null,
        });

    public static List<TiffField> ToFields(PictureMetadata metadata, Action<string> warn)
    {
        const int Denominator = 1000;
        List<TiffField> fields = Exif.Read(metadata.Exif, root => CopyExif(root, warn)) ?? [];
        Resolution resolution = Resolution.Of(metadata) ?? new(1, 1, IsMetric: false);
        (double across, double down) = resolution.PerInch();
        fields.Add(TiffField.Of(TiffTag.XResolution, TiffType.Rational, (uint)Math.Round(across * Denominator), Denominator));
        fields.Add(TiffField.Of(TiffTag.YResolution, TiffType.Rational, (uint)Math.Round(down * Denominator), Denominator));
        fields.Add(TiffField.Of(TiffTag.ResolutionUnit, TiffType.Short, resolution.IsMetric ? Inches : NoUnit));
        if (!metadata.IccProfile.IsEmpty)
            fields.Add(new TiffField(TiffTag.IccProfile, TiffType.Undefined, metadata.IccProfile));
        if (!metadata.Xmp.IsEmpty)
            fields.Add(new TiffField(TiffTag.Xmp, TiffType.Byte, metadata.Xmp));
        return fields;
    }

    /// <summary>
    /// Editors often leave a pointer to EXIF that they did not copy, so a field that cannot be read is only a warning.
    /// </summary>
    private static List<TiffField> CopyExif(TiffDirectory root, Action<string>? warn)
    {
        // The root, EXIF's own directory, and its interoperability directory. A limit also ends any loop.
        const int MaxDepth = 2;
        long total = 0;
        List<TiffField> fields = [];
        foreach (TiffTag tag in ExifTags.Where(root.Has))
        {
            try
            {
                fields.Add(Copy(root, tag, 0));
            }
            catch (OmkException)
            {
                warn?.Invoke($"the EXIF field {tag} is damaged or too large, and was dropped");
            }
        }
        return fields;

        TiffField Copy(TiffDirectory directory, TiffTag tag, int depth)
        {
            if (depth < MaxDepth && tag is TiffTag.ExifDirectory or TiffTag.GpsDirectory or TiffTag.InteroperabilityDirectory
                && directory.Child(tag) is { } child)
            {
                return new(tag, TiffType.Long, default, [.. child.Tags.Select(inner => Copy(child, inner, depth + 1))]);
            }
            TiffField field = directory.Field(tag);
            MetadataLimit.Check(total += field.Values.Length);
            return field;
        }
    }
}
