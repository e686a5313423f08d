using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tests;

/// <summary>Small pictures whose every sample is known.</summary>
internal static class Pictures
{
    public static Picture Slope(int channels = 3) => Draw(new(19, 13, channels), (x, y, c) => c switch
    {
        0 => 8 * x + 4 * y + 20,
        1 => 200 - 9 * y - 3 * x,
        2 => 60 + 5 * x + 2 * y,
        _ => x * y,
    });

    public static Picture Stripes() => Draw(new(19, 13, 1), (x, y, _) => (x * x / 7 + 3 * y) / 4 % 3 == 0 ? 255 : 0);

    public static Picture Noise(PictureInfo info)
    {
        var picture = new Picture(info);
        new Random(1).NextBytes(picture.Samples.Span);
        return picture;
    }

    public static Picture Draw(PictureInfo info, Func<int, int, int, int> sample)
    {
        var picture = new Picture(info);
        for (int y = 0; y < info.Height; y++)
        {
            for (int i = 0; i < info.Width * info.Channels; i++)
                Samples.Set(picture.Row(y), i, info.BitDepth, sample(i / info.Channels, y, i % info.Channels));
        }
        return picture;
    }

    public static Picture With(this Picture picture, PictureMetadata metadata) =>
        new(picture.Info with { Metadata = metadata }, picture.Samples);

    public static int[] Values(this Picture picture) =>
    [
        .. Enumerable.Range(0, picture.Samples.Length / (picture.Info.BitDepth / 8))
            .Select(i => Samples.Get(picture.Samples.Span, i, picture.Info.BitDepth)),
    ];

    public static void AssertSame(Picture expected, Picture actual, int tolerance = 0)
    {
        Assert.Equal(expected.Info with { Metadata = new() }, actual.Info with { Metadata = new() });
        Assert.InRange(expected.Values().Zip(actual.Values(), (a, b) => Math.Abs(a - b)).Max(), 0, tolerance);
    }
}
