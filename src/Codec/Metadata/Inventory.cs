namespace OmegaK.Codec.Metadata;

/// <summary>
/// Names what a picture carries. A step that drops things reports the difference between its input and its output, so it cannot
/// forget to mention one.
/// </summary>
internal static class Inventory
{
    /// <summary>Reports what <paramref name="after"/> lacks.</summary>
    /// <param name="message">Makes the warning from a list in words.</param>
    public static void Report(PictureMetadata before, PictureMetadata after, Func<string, string> message, Action<Loss>? warn)
    {
        Dictionary<Part, int> left = PartsOf(after).CountBy(part => part).ToDictionary();
        Part[] lost = [.. PartsOf(before).GroupBy(part => part)
            .Where(same => same.Count() > left.GetValueOrDefault(same.Key)).Select(same => same.Key)];
        if (lost.Length == 0)
            return;
        string[] titles = [.. lost.Select(part => part.Title)];
        string list = titles is [var one] ? one : $"{string.Join(", ", titles[..^1])} and {titles[^1]}";
        warn?.Invoke(new(message(list), [.. lost.Select(part => part.Name)]));
    }

    public static IEnumerable<string> NamesOf(PictureMetadata metadata) => PartsOf(metadata).Select(part => part.Name).Distinct();

    /// <summary>The loss of one extra.</summary>
    public static Loss LossOf(Extra extra, string cause) => new($"{PartOf(extra).Title} {cause}", PartOf(extra).Name);

    private static IEnumerable<Part> PartsOf(PictureMetadata metadata)
    {
        (ReadOnlyMemory<byte> Content, Part Part)[] members =
        [
            (metadata.Exif, new("exif", "EXIF")),
            (metadata.Xmp, new("xmp", "XMP")),
            (metadata.Resolution, new("resolution", "the resolution")),
            (metadata.MasteringDisplay, new("mdcv", "the mastering display (mDCV)")),
            (metadata.ContentLight, new("clli", "the light levels (cLLI)")),
        ];
        return members.Where(member => !member.Content.IsEmpty).Select(member => member.Part)
            .Concat(PhotoshopResources.Split(metadata.Photoshop).Select(resource => PartOf(resource.Id)))
            .Concat(metadata.Extras.Where(extra => !Announcements.IsOne(extra)).Select(PartOf))
            .Concat(metadata.Attachments.Select(a => a.Label).Where(a => a.Kind != AttachmentKind.Padding).Select(PartOf));
    }

    private static Part PartOf(int resource) =>
        resource == PhotoshopResources.Iptc ? new("iptc", "IPTC")
        : PhotoshopResources.IsThumbnail(resource) ? new("thumbnail", "Photoshop's thumbnail")
        : new("photoshop", "Photoshop's resources");

    private static Part PartOf(Extra extra) => extra.Kind switch
    {
        ExtraKind.Comment => new("comment", "a comment"),
        ExtraKind.PngChunk when extra.IsText => new("text", "PNG text"),
        ExtraKind.JpegSegment => new(extra.Name, extra.Name),
        ExtraKind.XmpExtension or ExtraKind.XmpPacket => new("extendedXmp", "extended XMP"),
        _ => new(extra.Name, $"the chunk {extra.Name}"),
    };

    private static Part PartOf(AttachmentLabel label) => new(label.Name, label.Kind switch
    {
        AttachmentKind.GainMap => "the gain map",
        AttachmentKind.DepthMap => "the depth map",
        AttachmentKind.SecondPicture => "the second picture",
        AttachmentKind.Video => "the video",
        _ => "the trailer",
    });

    private sealed record Part(string Name, string Title);
}
