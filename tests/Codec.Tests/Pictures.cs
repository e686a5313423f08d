using System.Drawing;

namespace OmegaK.Codec.Tests;

/// <summary>Seeded pictures of the kinds that people have.</summary>
internal static class Pictures
{
    /// <summary>A picture from a function of x, y and channel whose values run from 0 to 1.</summary>
    public static Picture Paint(PictureInfo info, Func<int, int, int, double> shade)
    {
        var picture = new Picture(info);
        for (int y = 0; y < info.Height; y++)
        {
            for (int i = 0; i < info.Width * info.Channels; i++)
            {
                double value = Math.Round(Math.Clamp(shade(i / info.Channels, y, i % info.Channels), 0, 1) * info.MaxSample);
                if (info.BitDepth == 8)
                    picture.Row(y)[i] = (byte)value;
                else
                    picture.WideRow(y)[i] = (ushort)value;
            }
        }

        return picture;
    }

    /// <summary>Waves, an edge and a little grain, with channels that resemble each other.</summary>
    public static Picture Photo(PictureInfo info, int seed = 1)
    {
        var random = new Random(seed);
        return Paint(info, (x, y, channel) =>
            0.4 + 0.05 * channel + 0.2 * Math.Sin(x * 0.11 + y * y * 0.001) * Math.Cos(y * 0.07)
            + ((x + 2 * y) % 97 < 40 ? 0.1 : -0.1) + 0.03 * random.NextDouble());
    }

    public static Picture Noise(PictureInfo info, int seed = 1)
    {
        var picture = new Picture(info);
        new Random(seed).NextBytes(picture.Samples.Span);
        return picture;
    }

    public static Picture Solid(PictureInfo info) => Paint(info, (_, _, channel) => 0.8 - 0.2 * channel);

    /// <summary>Lines of a few random glyphs on white, in a given number of shades.</summary>
    public static Picture Text(PictureInfo info, int shades = 4, int seed = 1)
    {
        var random = new Random(seed);
        int[] glyphs = [.. Enumerable.Range(0, 12 * 64).Select(_ => random.Next(3) == 0 ? random.Next(shades) : shades - 1)];
        int[] letters = [.. Enumerable.Range(0, 997).Select(_ => random.Next(12))];
        double Shade(int x, int y) => glyphs[letters[(y / 12 * 131 + x / 8) % 997] * 64 + y % 12 * 8 + x % 8] / (shades - 1.0);
        return Paint(info, (x, y, channel) => y % 12 >= 8 ? 1 : Math.Pow(Shade(x, y), 1 + channel));
    }

    /// <summary>Squares of 64 pixels that hold a photo and black-and-white hatching in turn.</summary>
    public static Picture Mixed(PictureInfo info)
    {
        Picture photo = Photo(info);
        return Paint(info, (x, y, channel) =>
            (x / 64 + y / 64) % 2 == 0 ? (double)photo[x, y, channel] / info.MaxSample : (x + 2 * y) % 7 / 5);
    }

    public static int Sample(Picture picture, int x, int y, int channel) => picture.Info.BitDepth == 8
        ? picture.Row(y)[x * picture.Info.Channels + channel]
        : picture.WideRow(y)[x * picture.Info.Channels + channel];

    public static Picture Cut(Picture picture, Rectangle area) => Paint(
        picture.Info with { Width = area.Width, Height = area.Height },
        (x, y, channel) => (double)Sample(picture, area.X + x, area.Y + y, channel) / picture.Info.MaxSample);

    public static void AssertSame(Picture expected, Picture actual)
    {
        Assert.Equal(expected.Info with { Metadata = actual.Info.Metadata }, actual.Info);
        Assert.Equal(expected.Samples.Span, actual.Samples.Span);
    }
}
