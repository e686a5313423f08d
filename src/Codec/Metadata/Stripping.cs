namespace OmegaK.Codec.Metadata;

/// <summary>Drops all that a picture carries but its resolution and the meaning of its colours.</summary>
internal static class Stripping
{
    public static PictureInfo Apply(PictureInfo info, Action<Loss>? warn = null)
    {
        PictureMetadata before = ExifColour.Apply(info).Metadata;
        PictureMetadata after = before with { Exif = default, Xmp = default, Photoshop = default, Extras = [], Attachments = [] };
        Inventory.Report(before, after, what => $"{what} went as asked", loss => warn?.Invoke(loss with { IsAsked = true }));
        return info with { Metadata = after };
    }
}
