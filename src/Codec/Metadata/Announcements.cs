using System.Globalization;

namespace OmegaK.Codec.Metadata;

/// <summary>The metadata that says what follows a picture in its file. It goes when that goes, and changes with it.</summary>
internal static class Announcements
{
    public const string ItemLength = "Item:Length", VideoOffset = "GCamera:MicroVideoOffset";

    /// <summary>How a gain map's segments start, in both pictures.</summary>
    public static ReadOnlySpan<byte> GainMapPrefix => "urn:iso:std:iso:ts:21496"u8;

    public static bool IsOne(Extra extra) => Mpf.IsOne(extra) || extra.IsSegment(2, GainMapPrefix);

    /// <summary>Drops the attachments, and all that would send a viewer looking for them.</summary>
    public static PictureMetadata DropAttachments(PictureMetadata metadata) => metadata.Attachments.Count == 0
        ? metadata
        : Xmp.Remove(metadata with { Attachments = [], Extras = [.. metadata.Extras.Where(extra => !IsOne(extra))] }, IsOne);

    /// <summary>Drops the extension of XMP, and the property that names it.</summary>
    public static PictureMetadata DropXmpExtension(PictureMetadata metadata) =>
        metadata.Extras.Any(extra => extra.Kind == ExtraKind.XmpExtension)
            ? Xmp.Remove(
                metadata with { Extras = [.. metadata.Extras.Where(extra => extra.Kind != ExtraKind.XmpExtension)] },
                property => property.Name == Xmp.ExtensionDigest)
            : metadata;

    /// <summary>Puts the same attachments with other bytes in their places, and mends XMP's lengths and offsets.</summary>
    public static PictureMetadata Replace(PictureMetadata metadata, IReadOnlyList<Attachment> attachments)
    {
        List<(long Old, long New)> lengths =
            [.. metadata.Attachments.Zip(attachments, (a, b) => (a.Label.Length, b.Label.Length))];
        List<(long Old, long New)> tails =
            [.. lengths.Select((_, first) => (lengths[first..].Sum(pair => pair.Old), lengths[first..].Sum(pair => pair.New)))];
        int next = 0;
        string Mend(XmpProperty property, string value)
        {
            // Items come in the order of their bytes, which tells apart two of one length. A video's offset is from the end.
            List<(long Old, long New)> known = property.Name == ItemLength ? lengths : tails;
            long? old = Xmp.Number(value);
            int at = known.FindIndex(property.Name == ItemLength ? next : 0, pair => pair.Old == old);
            at = at < 0 ? known.FindIndex(pair => pair.Old == old) : at;
            next = property.Name == ItemLength && at >= 0 ? at + 1 : next;
            return at < 0 ? value : known[at].New.ToString(CultureInfo.InvariantCulture);
        }

        return Xmp.Set(metadata, property => property.Name is ItemLength or VideoOffset, Mend) with { Attachments = attachments };
    }

    /// <summary>Sets the main picture's length in XMP's directory, where that gives one. Most leave it out, or give 0.</summary>
    public static PictureMetadata WithMainLength(PictureMetadata metadata, long length)
    {
        HashSet<(int Item, Range Value)> chosen =
        [
            .. from packet in Xmp.Packets(metadata)
               from main in XmpScanner.Scan(packet).Where(property => property.Name == "Item:Mime").Take(1)
               from found in Xmp.Read(packet, property => property.Name == ItemLength && property.Item == main.Item)
               where Xmp.Number(found.Value) > 0
               select (found.Property.Item, found.Property.Value),
        ];
        return Xmp.Set(
            metadata,
            property => property.Name == ItemLength && chosen.Contains((property.Item, property.Value)),
            (_, _) => length.ToString(CultureInfo.InvariantCulture));
    }

    private static bool IsOne(XmpProperty property) =>
        property.Prefix is "Container" or "Item" or "Device" or "hdrgm" or "HDRGainMap"
        || property.Name.StartsWith("GCamera:MicroVideo", StringComparison.Ordinal)
        || property.Name.StartsWith("GCamera:MotionPhoto", StringComparison.Ordinal);
}
