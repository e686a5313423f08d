using System.Globalization;

namespace OmegaK.Codec.Metadata;

/// <summary>
/// The metadata of a part of a picture, with no trace of the rest. Whatever omk cannot see into might hold a preview, so only
/// what is known to be words or numbers stays.
/// </summary>
internal static class Cropping
{
    /// <summary>How JPEG and PNG files start in base 64, as drawing programs put them into text.</summary>
    private static readonly byte[][] EncodedPictures = [[.. "/9j/"u8], [.. "iVBORw0KGg"u8]];

    public static PictureInfo Apply(PictureInfo whole, int width, int height, Action<Loss>? warn)
    {
        if (width == whole.Width && height == whole.Height)
            return whole;
        PictureMetadata before = whole.Metadata, after = Announcements.DropXmpExtension(Announcements.DropAttachments(before));
        after = after with
        {
            Exif = CropExif(after.Exif, width, height, warn),
            Photoshop = CropPhotoshop(after.Photoshop, warn),
            Extras = [.. after.Extras.Where(IsHarmless)],
        };
        Inventory.Report(before, after, Message, warn);
        after = Xmp.Remove(after, Previews.IsThumbnail, LossOf("XMP's thumbnail", "thumbnail"), warn);
        after = Xmp.Remove(after, property => property.Prefix == "GDepth", LossOf("XMP's depth map", "depthMap"), warn);
        after = Xmp.Remove(after, property => property.Prefix == "GImage", LossOf("XMP's second picture", "secondPicture"), warn);
        after = Xmp.Remove(after, IsRegion, LossOf("XMP's regions", "regions"), warn);
        after = Xmp.Set(after, property => property.IsOwn && IsWidth(property) is not null, (property, _) =>
            (IsWidth(property) == true ? width : height).ToString(CultureInfo.InvariantCulture));
        return whole with { Width = width, Height = height, Metadata = after };
    }

    private static string Message(string what) => $"a crop leaves out {what}, which may tell of what was cut away";

    private static Loss LossOf(string what, string name) => new(Message(what), name);

    private static bool IsRegion(XmpProperty property) =>
        property.Prefix is "mwg-rs" or "GPano" || property.Name == "MP:RegionInfo";

    private static bool? IsWidth(XmpProperty property) => property.Name switch
    {
        "tiff:ImageWidth" or "exif:PixelXDimension" => true,
        "tiff:ImageLength" or "exif:PixelYDimension" => false,
        _ => null,
    };

    /// <summary>Drawing programs keep the whole drawing in text, often compressed, so only short text stays.</summary>
    private static bool IsHarmless(Extra extra)
    {
        const int MaxTextBytes = 2048;
        return extra.IsText
            ? extra.Body.Length <= MaxTextBytes && !MayBePicture(extra.Body) && !extra.Body.Span.StartsWith("mxfile\0"u8)
            : extra.Kind == ExtraKind.XmpPacket
                || (extra.Kind == ExtraKind.PngChunk && extra.Name is "bKGD" or "sBIT" or "tIME" or "sCAL");
    }

    private static bool MayBePicture(ReadOnlyMemory<byte> bytes) =>
        bytes.Span.IndexOf([(byte)0xFF, (byte)0xD8, (byte)0xFF]) >= 0
            || EncodedPictures.Any(start => bytes.Span.IndexOf(start) >= 0);

    /// <summary>EXIF is written afresh, which also leaves behind whatever bytes no field points to.</summary>
    private static ReadOnlyMemory<byte> CropExif(ReadOnlyMemory<byte> exif, int width, int height, Action<Loss>? warn)
    {
        if (Previews.HasThumbnail(exif))
            warn?.Invoke(LossOf("EXIF's thumbnail", "thumbnail"));
        return Exif.Read(exif, root =>
            TiffField.ToFile(ExifFields.Change(ExifFields.Copy(root, _ => true, warn), Crop), root.BigEndian));

        TiffField? Crop(TiffField field)
        {
            Loss? loss = field.Tag switch
            {
                TiffTag.MakerNote => LossOf("the maker's note", "makerNote"),
                TiffTag.SubjectArea or TiffTag.SubjectLocation or TiffTag.ModelTiepoints or TiffTag.ModelTransformation =>
                    LossOf("EXIF's positions in the picture", "regions"),
                _ when field.Type is TiffType.Byte or TiffType.Undefined or TiffType.Text && MayBePicture(field.Values) =>
                    LossOf("EXIF's thumbnail", "thumbnail"),
                _ => null,
            };
            if (loss is not null)
            {
                warn?.Invoke(loss);
                return null;
            }

            return field.Tag switch
            {
                TiffTag.Width or TiffTag.ExifWidth or TiffTag.RelatedWidth => TiffField.Of(field.Tag, TiffType.Long, width),
                TiffTag.Height or TiffTag.ExifHeight or TiffTag.RelatedHeight => TiffField.Of(field.Tag, TiffType.Long, height),
                _ => field,
            };
        }
    }

    private static ReadOnlyMemory<byte> CropPhotoshop(ReadOnlyMemory<byte> resources, Action<Loss>? warn)
    {
        resources = PhotoshopResources.Keep(resources, PhotoshopResources.IsDescriptive);
        ReadOnlyMemory<byte> iptc = PhotoshopResources.Find(resources, PhotoshopResources.Iptc);
        if (PhotoshopResources.WithoutPreview(iptc.Span) is not { } records)
            return resources;
        warn?.Invoke(LossOf("IPTC's preview", "thumbnail"));
        return PhotoshopResources.WithIptc(resources, records);
    }
}
