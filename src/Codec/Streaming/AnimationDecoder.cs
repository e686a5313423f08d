using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Streaming;

/// <summary>Decodes a file's frames as they are asked for, and again from the start if its stream can seek.</summary>
internal sealed class AnimationDecoder
{
    private readonly Stream _file;
    private readonly long _start;
    private readonly DecoderOptions _options;
    private readonly CancellationToken _cancellation;
    private readonly MemoryBudget _memory;
    private (ContainerReader Container, PictureReader First)? _unread;

    private AnimationDecoder(Stream file, DecoderOptions options, CancellationToken cancellation) =>
        (_file, _start, _options, _cancellation, _memory) =
        (file, file.CanSeek ? file.Position : 0, options, cancellation, options.OpenBudget());

    public static OmkAnimation Open(Stream file, DecoderOptions options, CancellationToken cancellation)
    {
        var decoder = new AnimationDecoder(file, options, cancellation);
        (ContainerReader container, PictureReader first) = (decoder._unread = decoder.Start()).Value;
        (PictureInfo info, Timeline? timeline) = (first.Info, container.Header.Timeline);
        if (timeline is not null)
        {
            Rectangle region = options.RegionOf(info);
            info = Cropping.Apply(info, region.Width, region.Height, options.Warn);
        }

        return new(info, timeline?.Frames ?? 1, decoder.Frames(info)) { Plays = timeline?.Plays ?? 1, Memory = decoder._memory };
    }

    private (ContainerReader Container, PictureReader First) Start()
    {
        // What the first frame's decoder takes is not held beyond that frame.
        var container = new ContainerReader(_file, _memory.Fork());
        FileHeader header = container.Header;
        if (header.Timeline is not { } timeline)
            return (container, StillDecoder.OpenStored(container, _options, _cancellation));

        // Pixels may move into a crop from anywhere, so whole frames are decoded.
        Timeline.Check(header.Info.Width, header.Info.Height, timeline.Frames, _options.MaxPixels);
        _memory.Check(Bytes(header.Info), "the frames");
        container.Frames.AreWanted = true;
        return (container, StillDecoder.OpenStored(container, _options with { Crop = null, Progress = null }, _cancellation));
    }

    /// <summary>The canvas, and the copy that is handed out.</summary>
    private static long Bytes(PictureInfo info) => FrameCanvas.Bytes(info) + info.Bytes;

    private IEnumerable<OmkFrame> Frames(PictureInfo info)
    {
        if (_unread is null)
            _file.Position = _file.CanSeek ? _start : throw new InvalidOperationException("The frames of a pipe come only once.");
        (ContainerReader container, PictureReader first) = _unread ?? Start();
        _unread = null;
        Picture picture;
        using (first)
            picture = first.ReadAll();
        if (container.Header.Timeline is not { } timeline)
        {
            yield return new(picture, TimeSpan.Zero);
            yield break;
        }

        using MemoryLease memory = _memory.Take(Bytes(picture.Info), "the frames");
        var job = new Job(_options.Threads, _options.Progress, _cancellation, _memory);
        var player = new FramePlayer(picture, timeline, _options.Dictionary, job);
        Rectangle region = _options.RegionOf(picture.Info);
        TimeSpan duration = timeline.FirstDuration;
        for (int index = 0; index < timeline.Frames; index++)
        {
            if (index > 0)
            {
                (duration, byte[] change) = container.Frames.Read();
                player.Advance(change);
            }

            bool isLast = index == timeline.Frames - 1;
            if (isLast)
                container.CheckEnd();
            job.Advance(isLast ? 1 : 1.0 / timeline.Frames);
            yield return new(new Picture(info, player.Current.Copy(region).Samples), duration);
        }
    }
}
