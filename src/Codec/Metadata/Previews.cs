namespace OmegaK.Codec.Metadata;

/// <summary>Turns a JPEG or PNG file's picture, into a file of at most so many bytes. Null if that cannot be done.</summary>
internal delegate byte[]? FileTurner(byte[] file, Orientation orientation, int maxBytes);

/// <summary>The small pictures inside metadata, which show the main one as it was stored.</summary>
internal static class Previews
{
    public static bool IsThumbnail(XmpProperty property) => property.Name == "xmp:Thumbnails" || property.Prefix == "xmpGImg";

    /// <summary>Turns them as the picture is turned. Those that cannot be would lie the old way, so they go.</summary>
    public static PictureMetadata Turn(PictureMetadata metadata, Orientation orientation, FileTurner? turner, Action<Loss>? warn)
    {
        var loss = new Loss("a thumbnail could not be turned upright with the picture, and was dropped", "thumbnail");
        ReadOnlyMemory<byte>? turned = turner is null ? null : TurnThumbnail(metadata.Exif, orientation, turner);
        if ((turned is null && HasThumbnail(metadata.Exif)) || metadata.Extras.Any(IsThumbnail)
            || PhotoshopResources.Split(metadata.Photoshop).Any(resource => PhotoshopResources.IsThumbnail(resource.Id)))
        {
            warn?.Invoke(loss);
        }

        metadata = Xmp.Remove(metadata, IsThumbnail, loss, warn);
        metadata = TurnInXmp(metadata, orientation, turner, warn);
        return metadata with
        {
            Exif = turned ?? WithoutThumbnail(metadata.Exif),
            Photoshop = PhotoshopResources.Keep(metadata.Photoshop, id => !PhotoshopResources.IsThumbnail(id)),
            Extras = [.. metadata.Extras.Where(extra => !IsThumbnail(extra))],
        };
    }

    /// <summary>EXIF's second directory describes its thumbnail.</summary>
    public static bool HasThumbnail(ReadOnlyMemory<byte> exif) =>
        Exif.Read(exif, root => root.Next() is { } next && (next.Has(TiffTag.ThumbnailOffset) || next.Has(TiffTag.StripOffsets)));

    /// <summary>Unlinks the thumbnail and clears its bytes. Nothing else moves.</summary>
    public static ReadOnlyMemory<byte> WithoutThumbnail(ReadOnlyMemory<byte> exif)
    {
        byte[] bare = exif.ToArray();
        Exif.Read(exif, root =>
        {
            root.UnlinkNext(bare);
            if (root.Next() is { } next && PlaceOfThumbnail(next, exif) is { } place)
                bare.AsSpan(place).Clear();
            return true;
        });
        return bare;
    }

    private static bool IsThumbnail(Extra extra) => extra.IsSegment(0, "JFXX\0"u8);

    private static bool IsEncodedPicture(XmpProperty property) =>
        property.Name is "GDepth:Data" or "GDepth:Confidence" or "GImage:Data";

    private static Range? PlaceOfThumbnail(TiffDirectory next, ReadOnlyMemory<byte> exif)
    {
        (long start, long length) = (next.Number(TiffTag.ThumbnailOffset, 0), next.Number(TiffTag.ThumbnailLength, 0));
        return start > 0 && start < exif.Length && length is > 0 and < int.MaxValue && exif.Span[(int)start..] is [0xFF, 0xD8, ..]
            ? (int)start..(int)Math.Min(start + length, exif.Length)
            : null;
    }

    /// <summary>The turned thumbnail takes the old one's place, so no offset changes.</summary>
    private static ReadOnlyMemory<byte>? TurnThumbnail(ReadOnlyMemory<byte> exif, Orientation orientation, FileTurner turner) =>
        Exif.Read<ReadOnlyMemory<byte>?>(exif, root =>
        {
            if (root.Next() is not { } next || PlaceOfThumbnail(next, exif) is not { } place
                || turner(exif[place].ToArray(), orientation, exif[place].Length) is not { } thumbnail)
            {
                return default(ReadOnlyMemory<byte>?);
            }

            byte[] turned = exif.ToArray();
            turned.AsSpan(place).Clear();
            thumbnail.CopyTo(turned.AsSpan(place));
            next.Overwrite(turned, TiffTag.ThumbnailLength, thumbnail.Length);
            next.Overwrite(turned, TiffTag.Orientation, 1);
            if (orientation.Transposes)
                next.Swap(turned, TiffTag.Width, TiffTag.Height);
            return turned;
        });

    /// <summary>Google's older cameras put a depth map and a second picture into XMP, in base 64.</summary>
    private static PictureMetadata TurnInXmp(
        PictureMetadata metadata, Orientation orientation, FileTurner? turner, Action<Loss>? warn)
    {
        metadata = Xmp.Set(metadata, IsEncodedPicture, (_, text) =>
        {
            byte[] file = new byte[text.Length];
            if (Convert.TryFromBase64String(text.Replace("&#xA;", "", StringComparison.Ordinal), file, out int length)
                && turner?.Invoke(file[..length], orientation, int.MaxValue) is { } turned)
            {
                return Convert.ToBase64String(turned);
            }

            warn?.Invoke(new("a picture inside XMP could not be turned upright, and lies the old way"));
            return text;
        });
        const string Width = "GDepth:ImageWidth", Height = "GDepth:ImageHeight";
        static bool IsSide(XmpProperty property) => property.Name is Width or Height;
        ILookup<string, string> sides = Xmp.Read(metadata.Xmp, IsSide).ToLookup(side => side.Property.Name, side => side.Value);
        return sides.Count < 2 || !orientation.Transposes
            ? metadata
            : Xmp.Set(metadata, IsSide, (side, _) => sides[side.Name == Width ? Height : Width].First());
    }
}
