using System.Drawing;

namespace OmegaK.Codec.Tests.Frames;

/// <summary>Seeded animations, and their way to a file and back.</summary>
internal static class Films
{
    public static readonly EncoderOptions Rough = new() { Effort = 1, Threads = 1 };
    public static readonly EncoderOptions Exact = Rough with { Target = Target.Lossless };

    public static OmkAnimation Of(params Picture[] frames) => new(
        frames[0].Info, frames.Length, frames.Select((frame, index) => new OmkFrame(frame, TimeSpan.FromTicks(333_333 * index))));

    public static Rectangle SpriteAt(int frame) => new(3 + 7 * frame, 2 + 3 * frame, 24, 20);

    /// <summary>A sprite that crosses a photo. By default it is noise, which is the same in every frame.</summary>
    public static Picture[] Crossing(PictureInfo info, int count, Func<int, Picture> sprite = null) =>
    [
        .. Enumerable.Range(0, count).Select(index =>
        {
            Picture frame = Pictures.Photo(info);
            Rectangle place = Rectangle.Intersect(SpriteAt(index), frame.Bounds);
            Picture pixels = sprite?.Invoke(index) ?? Pictures.Noise(info with { Width = 24, Height = 20 });
            frame.Paste(place.Location, pixels, new(Point.Empty, place.Size));
            return frame;
        }),
    ];

    public static byte[] Encode(OmkAnimation animation, EncoderOptions options)
    {
        var file = new MemoryStream();
        Assert.Equal(Omk.EncodeAnimation(animation, new Pipe(file), options).Bytes, file.Length);
        return file.ToArray();
    }

    public static Picture[] Decode(byte[] file, DecoderOptions options = null) =>
        [.. Omk.OpenAnimation(new Pipe(file), options).Frames.Select(frame => frame.Picture)];

    public static long LaterBytes(byte[] file) => Omk.Identify(new MemoryStream(file)).Bytes["frames"];

    public static void AssertSame(Picture[] expected, Picture[] actual)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(expected.Zip(actual), pair => Pictures.AssertSame(pair.First, pair.Second));
    }
}
