using System.Drawing;

namespace OmegaK.Codec.Metadata;

/// <summary>One of EXIF's eight orientations: where the stored top row and left column belong.</summary>
internal readonly record struct Orientation(int Tag)
{
    public bool IsUpright => Tag is < 2 or > 8;

    /// <summary>Whether an upright row is a stored column.</summary>
    public bool Transposes => Tag is >= 5 and <= 8;

    /// <summary>Only the quarter turns are not their own inverses.</summary>
    public Orientation Inverse => new(Tag switch { 6 => 8, 8 => 6, _ => Tag });

    /// <summary>Whether the upright top left is on the stored right.</summary>
    private bool StartsRight => Tag is 2 or 3 or 7 or 8;

    /// <summary>Whether the upright top left is on the stored bottom.</summary>
    private bool StartsBelow => Tag is 3 or 4 or 6 or 7;

    /// <summary>EXIF's orientation, or else XMP's.</summary>
    public static Orientation Of(PictureMetadata metadata) =>
        new(Exif.FindOrientation(metadata.Exif) ?? Xmp.FindOrientation(metadata.Xmp) ?? 1);

    /// <summary>The size and metadata of the picture once it is upright.</summary>
    /// <param name="turner">Turns the small pictures inside metadata. Without it, thumbnails are dropped.</param>
    public PictureInfo Apply(PictureInfo stored, Action<Loss>? warn = null, FileTurner? turner = null)
    {
        PictureMetadata metadata = Xmp.MakeUpright(stored.Metadata) with { Exif = Exif.MakeUpright(stored.Metadata.Exif, this) };
        if (!IsUpright)
        {
            // Attached pictures keep their bytes, and are turned only when they go back into a JPEG file.
            int tag = Tag;
            metadata = Previews.Turn(Regions.Turn(metadata, this), this, turner, warn) with
            {
                Attachments = [.. metadata.Attachments.Select(attachment => attachment.WithTurn(tag))],
            };
        }

        if (!Transposes)
            return stored with { Metadata = metadata };
        if (Resolution.Of(metadata) is { } resolution)
            metadata = metadata with { Resolution = (resolution with { X = resolution.Y, Y = resolution.X }).ToBytes() };
        return stored with { Width = stored.Height, Height = stored.Width, Metadata = metadata };
    }

    /// <summary>Where a part of the upright picture lies in the stored one.</summary>
    public Rectangle ToStored(Rectangle upright, Size stored)
    {
        Rectangle part = Transposes ? new(upright.Y, upright.X, upright.Height, upright.Width) : upright;
        return part with
        {
            X = StartsRight ? stored.Width - part.Right : part.X,
            Y = StartsBelow ? stored.Height - part.Bottom : part.Y,
        };
    }

    /// <summary>Where a point of the stored picture lies in the upright one, both in shares of the sides.</summary>
    public (decimal X, decimal Y) ToUpright(decimal x, decimal y)
    {
        (x, y) = (StartsRight ? 1 - x : x, StartsBelow ? 1 - y : y);
        return Transposes ? (y, x) : (x, y);
    }

    /// <summary>An upright copy of a whole picture.</summary>
    public Picture Turn(Picture stored, PictureInfo upright)
    {
        if (IsUpright)
            return new(upright, stored.Samples.ToArray());
        var turned = new Picture(upright);
        for (int y = 0; y < upright.Height; y++)
            CopyRow(stored, y, turned.Row(y));
        return turned;
    }

    /// <summary>Gathers upright row <paramref name="y"/> from the stored picture.</summary>
    public void CopyRow(Picture stored, int y, Span<byte> row)
    {
        (int pixelBytes, int rowBytes) = (stored.Info.PixelBytes, stored.Info.RowBytes);
        int corner = (StartsRight ? rowBytes - pixelBytes : 0) + (StartsBelow ? (stored.Info.Height - 1) * rowBytes : 0);
        int across = StartsRight ? -pixelBytes : pixelBytes;
        int down = StartsBelow ? -rowBytes : rowBytes;
        (int from, int step) = Transposes ? (corner + y * across, down) : (corner + y * down, across);

        ReadOnlySpan<byte> samples = stored.Samples.Span;
        for (int to = 0; to < row.Length; to += pixelBytes, from += step)
        {
            for (int i = 0; i < pixelBytes; i++)
                row[to + i] = samples[from + i];
        }
    }
}
