namespace OmegaK.Codec.Tests.Screens;

/// <summary>Seeded pictures of screens.</summary>
internal static class Pages
{
    /// <summary>How much of a pixel is covered by lines of smoothed letters, from an alphabet of twenty.</summary>
    public static double Letters(int x, int y)
    {
        (int letter, double across, double down) = (((x / 9 * 7 + y / 14 * 13) * (x / 9 + 3)) % 23, x % 9 - 4, y % 14 - 6);
        if (letter >= 20 || Math.Abs(across) > 3 || Math.Abs(down) > 4)
            return 0;
        double stroke = Math.Abs(across * Math.Cos(letter) + down * Math.Sin(letter) - letter % 3 + 1);
        double bowl = Math.Abs(double.Hypot(across, down - letter % 2) - 2 - letter % 4 * 0.3);
        return Math.Clamp(1.1 - Math.Min(stroke, bowl), 0, 1);
    }

    /// <summary>Red text on green. Alpha, where there is any, fades to nothing at the right.</summary>
    public static Picture Text(PictureInfo info) => Pictures.Paint(info, (x, y, channel) =>
        channel == info.ColourChannels ? 3 - 4.0 * x / info.Width : TextShade(x, y, channel));

    /// <summary>The same, with a photo in the middle half.</summary>
    public static Picture WithPhoto(PictureInfo info)
    {
        (Picture photo, Picture text) = (Pictures.Photo(info), Text(info));
        bool IsPhoto(int x, int y) =>
            Math.Abs(2 * x - info.Width) < info.Width / 2 && Math.Abs(2 * y - info.Height) < info.Height / 2;
        return Pictures.Paint(info, (x, y, channel) =>
            (double)(IsPhoto(x, y) && channel < info.ColourChannels ? photo : text)[x, y, channel] / info.MaxSample);
    }

    /// <summary>White text on a ground that changes both across and down.</summary>
    public static Picture OnGradient(PictureInfo info) => Pictures.Paint(info, (x, y, channel) =>
        double.Lerp(0.25 + 0.1 * Math.Sin(x * 0.011 + channel) * Math.Cos(y * 0.013), 1, y % 28 < 14 ? Letters(x, y) : 0));

    /// <summary>Random squares of a few colours, of which the first column and row are cut short.</summary>
    public static Picture PixelArt(PictureInfo info, int across, int down, int cut = 0)
    {
        Picture art = Pictures.Noise(new(info.Width + cut, info.Height + cut, 1));
        return Pictures.Paint(info, (x, y, channel) =>
            art[(x + cut) / across, (y + cut) / down, 0] % 6 * (channel + 2) % 7 / 6.0);
    }

    private static double TextShade(int x, int y, int channel) =>
        double.Lerp(channel == 1 ? 0.56 : 0.2, channel == 0 ? 0.9 : 0.05, Letters(x, y));
}
