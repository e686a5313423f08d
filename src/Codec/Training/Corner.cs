namespace OmegaK.Codec.Training;

/// <summary>Cuts a picture down to what a training can afford.</summary>
internal static class Corner
{
    /// <summary>The top left corner, as nearly square as may be, with at most so many pixels and no metadata.</summary>
    public static Picture Of(Picture picture, long pixels)
    {
        PictureInfo info = picture.Info;
        int width = (int)Math.Min(info.Width, Math.Max((long)Math.Sqrt(pixels), pixels / info.Height));
        var corner =
            new Picture(new PictureInfo(width, (int)Math.Min(info.Height, pixels / width), info.Channels, info.BitDepth));
        for (int y = 0; y < corner.Info.Height; y++)
            picture.Row(y)[..corner.Info.RowBytes].CopyTo(corner.Row(y));
        return corner;
    }
}
