using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Gif;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.ImageSharp.PlugIn;

/// <summary>
/// Moves frames between an animation and an image. ImageSharp has timing in GIF's metadata alone, so the exact values ride along,
/// and count for as long as that still agrees with them.
/// </summary>
internal static class ImageFrames
{
    /// <param name="convert">Makes an image of one frame.</param>
    public static TImage ToImage<TImage>(OmkAnimation animation, Func<Picture, TImage> convert) where TImage : Image
    {
        TImage? image = null;
        List<TimeSpan> durations = [];
        try
        {
            // An image holds all its frames.
            using MemoryLease memory = animation.Memory.Take((animation.FrameCount - 1) * animation.Info.Bytes, "all the frames");
            foreach ((Picture picture, TimeSpan duration) in animation.Frames)
            {
                using TImage? next = image is null ? null : convert(picture);
                image ??= convert(picture);
                ImageFrame frame = next is null ? image.Frames.RootFrame : image.Frames.AddFrame(next.Frames.RootFrame);
                if (animation.FrameCount > 1)
                    frame.Metadata.GetGifMetadata().FrameDelay = DelayOf(duration);
                durations.Add(duration);
            }
        }
        catch
        {
            image?.Dispose();
            throw;
        }

        if (animation.FrameCount > 1)
        {
            image!.Metadata.GetGifMetadata().RepeatCount = RepeatsOf(animation.Plays);
            image.Metadata.GetFormatMetadata(OmkFormat.Instance).Timing = (animation.Plays, durations);
        }

        return image!;
    }

    public static OmkAnimation From<TPixel>(Image<TPixel> image) where TPixel : unmanaged, IPixel<TPixel>
    {
        (int plays, IReadOnlyList<TimeSpan> durations) = image.Metadata.GetFormatMetadata(OmkFormat.Instance).Timing;
        PixelLayout layout = PixelLayout.For<TPixel>();
        using PictureReader first = layout.OpenReader(image);
        (PictureInfo upright, Orientation orientation) = OrientedReader.Upright(first.Info);

        OmkFrame FrameAt(int index)
        {
            using PictureReader rows = layout.OpenReader(image, index);
            int delay = Math.Clamp(image.Frames[index].Metadata.GetGifMetadata().FrameDelay, 0, ushort.MaxValue);
            TimeSpan duration = index < durations.Count && DelayOf(durations[index]) == delay
                ? durations[index]
                : TimeSpan.FromMilliseconds(GifControl.TickMilliseconds * delay);
            return new(orientation.Turn(rows.ReadAll(), upright), duration);
        }

        // ImageSharp gives a GIF's count of repeats as it is, but also gives 1 for a GIF that has none.
        int repeats = image.Metadata.GetGifMetadata().RepeatCount;
        return new(upright, image.Frames.Count, Enumerable.Range(0, image.Frames.Count).Select(FrameAt))
        {
            Plays = RepeatsOf(plays) == repeats ? plays : repeats < 2 ? repeats : repeats + 1,
        };
    }

    private static int DelayOf(TimeSpan duration) =>
        (int)Math.Min(Math.Round(duration.TotalMilliseconds / GifControl.TickMilliseconds), ushort.MaxValue);

    private static ushort RepeatsOf(int plays) => (ushort)Math.Min(plays < 2 ? plays : plays - 1, ushort.MaxValue);
}
