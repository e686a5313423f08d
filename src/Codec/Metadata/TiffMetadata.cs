namespace OmegaK.Codec.Metadata;

/// <summary>Metadata from a TIFF directory, and back. In TIFF, EXIF's fields lie among those that describe the pixels.</summary>
internal static class TiffMetadata
{
    private const int NoUnit = 1, Inches = 2, Centimetres = 3;

    /// <summary>A maker's note that cannot move takes the bytes before it into EXIF, and JPEG holds only twice this.</summary>
    private const int MaxNotePosition = 1 << 15;

    public static PictureMetadata Read(TiffDirectory directory, Action<Loss>? warn)
    {
        if (directory.Has(TiffTag.PhotoshopLayers))
            warn?.Invoke(new("Photoshop's layers were dropped, and the flattened picture kept", "layers"));
        List<TiffField> exif = ExifFields.Copy(directory, tag => !IsLayout(tag) && !HasOwnPlace(tag), warn);
        bool needsTransfer = exif.Exists(field => field.Tag == TiffTag.TransferFunction) && !directory.Has(TiffTag.IccProfile);
        if (needsTransfer && ExifColour.PowerOfTransfer(directory) is null)
            warn?.Invoke(new("the transfer function is no gamma, and does not apply; colours may look different", "gamma"));
        exif = ExifFields.Change(exif, field =>
        {
            if (field.Position is not > MaxNotePosition)
                return field;
            warn?.Invoke(new("the maker's note cannot be moved out of the TIFF file, and was dropped", "makerNote"));
            return null;
        });

        // An upright tag says nothing by itself, but it outranks XMP's.
        byte[] xmp = directory.Bytes(TiffTag.Xmp);
        bool isUpright = directory.Number(TiffTag.Orientation, 1) == 1 && Xmp.FindOrientation(xmp) is null or 1;
        if (isUpright && exif is [{ Tag: TiffTag.Orientation }])
            exif.Clear();
        return new PictureMetadata
        {
            IccProfile = directory.Bytes(TiffTag.IccProfile),
            Xmp = xmp,
            Exif = exif.Count == 0 ? default : TiffField.ToFile(exif, directory.BigEndian),
            Resolution = ReadResolution(directory),
            Photoshop = ReadPhotoshop(directory, warn),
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

    /// <summary>The fields for a file in EXIF's own byte order, on which its comment and its maker's note depend.</summary>
    public static List<TiffField> ToFields(PictureMetadata metadata, Action<Loss> warn)
    {
        const int Denominator = 1000;
        Resolution resolution = Resolution.Of(metadata) ?? new(1, 1, IsMetric: false);
        (double across, double down) = resolution.PerInch();
        List<TiffField>? exif = Exif.Read(metadata.Exif, root => ExifFields.Copy(root, tag => !IsLayout(tag), warn));
        if (exif is null && !metadata.Exif.IsEmpty)
            warn(new("EXIF is damaged, and was dropped", "exif"));
        TiffField[] fields =
        [
            TiffField.Of(TiffTag.XResolution, TiffType.Rational, (uint)Math.Round(across * Denominator), Denominator),
            TiffField.Of(TiffTag.YResolution, TiffType.Rational, (uint)Math.Round(down * Denominator), Denominator),
            TiffField.Of(TiffTag.ResolutionUnit, TiffType.Short, resolution.IsMetric ? Inches : NoUnit),
            new(TiffTag.IccProfile, TiffType.Undefined, metadata.IccProfile),
            new(TiffTag.Xmp, TiffType.Byte, metadata.Xmp),
            new(TiffTag.Iptc, TiffType.Undefined, PhotoshopResources.Find(metadata.Photoshop, PhotoshopResources.Iptc)),
            new(TiffTag.Photoshop, TiffType.Byte, PhotoshopResources.WithoutIptc(metadata.Photoshop)),
            .. exif ?? [],
            .. ExifColour.ToFields(metadata.Chromaticities),
        ];
        return [.. fields.Where(field => !field.Values.IsEmpty || field.Directory is not null).DistinctBy(field => field.Tag)];
    }

    /// <summary>Whether a tag of TIFF 6.0, or of an extension of it, says how this one file holds its pixels.</summary>
    private static bool IsLayout(TiffTag tag) => tag is TiffTag.DngVersion or TiffTag.CfaPattern || (int)tag
        is (>= 254 and <= 266) or (>= 277 and <= 284) or 288 or 289 or 292 or 293 or 296 or 297 or 317 or (>= 320 and <= 347)
        or (>= 400 and <= 435) or (>= 512 and <= 521) or 530 or 532 or (>= 32995 and <= 32998);

    private static bool HasOwnPlace(TiffTag tag) =>
        tag is TiffTag.Xmp or TiffTag.IccProfile or TiffTag.Iptc or TiffTag.Photoshop or TiffTag.PhotoshopLayers;

    /// <summary>IPTC's records have a field of their own, which Photoshop repeats among its resources.</summary>
    private static ReadOnlyMemory<byte> ReadPhotoshop(TiffDirectory directory, Action<Loss>? warn)
    {
        try
        {
            (byte[] resources, byte[] records) = (directory.Bytes(TiffTag.Photoshop), directory.Bytes(TiffTag.Iptc));
            return records.Length == 0 ? resources : PhotoshopResources.WithIptc(resources, records);
        }
        catch (OmkException)
        {
            warn?.Invoke(new("IPTC or Photoshop's resources are damaged or too large, and were dropped", "iptc", "photoshop"));
            return default;
        }
    }
}
