using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Conversion;

/// <summary>Writes an .omk file's pixels in another format: every frame, the one asked for, or as many as it holds.</summary>
/// <param name="frame">The frame that was asked for, from 0.</param>
internal sealed class FrameOutput(ImageFormat format, int? frame = null)
{
    public ImageFormat Format => format;

    public bool KeepsAll => frame is null && ImageFiles.TakesFrames(format);

    public PictureInfo Write(Stream input, Timeline? timeline, Stream output, DecoderOptions options, Action<Loss> warn)
    {
        int count = timeline?.Frames ?? 1;
        if (frame >= count)
            throw new OmkException($"there is no frame {frame}: they count from 0, and the last is {count - 1}");
        bool firstAlone = options.Preview || options.Partial;
        if (count > 1 && KeepsAll && !firstAlone)
        {
            OmkAnimation animation = Omk.OpenAnimation(input, options);
            ImageFiles.Write(animation, output, format, warn, options.Threads);
            return animation.Info;
        }

        if (count > 1)
        {
            string remedy = firstAlone ? "" : "; PNG and GIF get them all, and --frame picks one";
            warn(new($"only the first of {count:N0} frames was written{remedy}", "frames") { IsAsked = frame is not null });
        }

        using PictureReader reader = frame is > 0 and int index ? Open(input, index, options) : Omk.OpenRead(input, options);
        ImageFiles.Write(reader, output, format, warn, options.Threads);
        return reader.Info;
    }

    private static PictureReader Open(Stream input, int index, DecoderOptions options)
    {
        OmkAnimation animation = Omk.OpenAnimation(input, options);
        PictureReader reader = animation.Frames.ElementAt(index).Picture.OpenReader();
        animation.Memory.Take(reader.Info.Bytes, "the frame");
        reader.Memory = animation.Memory;
        return reader;
    }
}
