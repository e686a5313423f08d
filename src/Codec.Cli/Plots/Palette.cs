using System.Drawing;

namespace OmegaK.Cli.Plots;

internal static class Palette
{
    // The first six stay apart for people who confuse red and green.
    private static readonly int[] Series =
        [0x1f6fc0, 0xee8a12, 0x109a78, 0xc8408c, 0x58b8e8, 0x5a3a9c, 0xb02a22, 0x9cb020, 0x8a5a32, 0x24404c];

    public static Color Ink { get; } = Rgb(0x20242a);

    public static Color Faint { get; } = Rgb(0x5c636e);

    public static Color Rule { get; } = Rgb(0xe2e5e9);

    /// <summary>A cluster's colour: grey for noise, and lighter or darker shades once the ten colours are used up.</summary>
    public static Color Of(int cluster) => cluster < 0 ? Rgb(0xb4b8be) : (cluster / Series.Length % 3) switch
    {
        0 => Rgb(Series[cluster % Series.Length]),
        1 => Mix(Rgb(Series[cluster % Series.Length]), Color.White, 0.45f),
        _ => Mix(Rgb(Series[cluster % Series.Length]), Color.Black, 0.45f),
    };

    public static Color Mix(Color from, Color to, float share) =>
        Color.FromArgb(Mix(from.R, to.R, share), Mix(from.G, to.G, share), Mix(from.B, to.B, share));

    public static byte Mix(byte from, byte to, float share) => (byte)(float.Lerp(from, to, share) + 0.5f);

    public static string Css(Color colour) => $"#{colour.ToArgb() & 0xffffff:x6}";

    private static Color Rgb(int value) => Color.FromArgb(255, Color.FromArgb(value));
}
