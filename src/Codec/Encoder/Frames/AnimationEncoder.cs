using OmegaK.Codec.Container;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>Encodes a still picture with its metadata and attachments.</summary>
internal delegate EncodeResult StillEncoder(Picture picture, Stream destination, EncoderOptions options);

/// <summary>Turns frames into a file of a given quality, or a lossless one, a frame at a time.</summary>
internal sealed class AnimationEncoder(OmkAnimation animation, StillEncoder still, Job job)
{
    private PictureInfo Info => animation.Info;

    public EncodeResult Encode(Stream destination, EncoderOptions options)
    {
        if (animation.FrameCount == 1)
            return still(Frames().Single().Picture, destination, options with { Memory = job.Memory });
        Timeline.Check(Info.Width, Info.Height, animation.FrameCount);
        options = options with { Tune = options.ImpliedTune, Progress = null, SparesWorn = false };
        bool isSought = options.Target.Kind is not (TargetKind.Quality or TargetKind.Lossless);
        bool measures = options.MeasurePsnr || options.Target.Kind is TargetKind.Psnr or TargetKind.Error;
        double share = 1, worst = 0;
        if (isSought)
        {
            // No trial knows that it is the last.
            long Trial(Target target, Action<Picture, Picture>? observer) =>
                Pass(Stream.Null, options with { Target = target, Warn = null }, share /= 2, observer).Bytes;
            options = options with { Target = new QualitySearch(options.Target, Trial, job).Find() };
        }

        void Measure(Picture source, Picture decoded) => worst = Math.Max(worst, QualitySearch.MeanError(source, decoded));
        bool isLossless = options.Target.Kind == TargetKind.Lossless;
        EncodeResult result = Pass(destination, options, share, measures && !isLossless ? Measure : null);
        job.Complete();
        double? psnr = worst > 0 ? -10 * Math.Log10(worst) : null;
        return result with { Lossless = isLossless, Psnr = psnr, FrameCount = animation.FrameCount };
    }

    /// <param name="share">The share of the job's progress that this call is.</param>
    /// <param name="observer">Is shown each frame, and what it decodes to. A lossless pass takes none.</param>
    private EncodeResult Pass(Stream destination, EncoderOptions options, double share, Action<Picture, Picture>? observer)
    {
        bool isLossy = options.Target.Kind != TargetKind.Lossless;
        long bytes = FrameEncoder.Bytes(Info) + (isLossy ? FrameCanvas.Bytes(Info) : 0);
        using MemoryLease memory = job.Memory.Take(bytes, "the frames");
        using IEnumerator<OmkFrame> frames = Frames().GetEnumerator();
        frames.MoveNext();
        var writer = new CheckedWriter(destination);
        (EncodeResult result, FileHeader header, FramePlayer? player) = WriteFirst(destination, frames.Current, options);
        var encoder = new FrameEncoder(frames.Current.Picture, options, job);
        observer?.Invoke(frames.Current.Picture, player!.Current);
        for (int index = 1; frames.MoveNext(); index++)
        {
            job.Advance(share / animation.FrameCount);
            byte[] change = encoder.Next(frames.Current.Picture, player?.Canvas).ToBytes(header.Grid.Bounds.Size);
            FrameRecords.Write(writer, header, index, frames.Current.Duration, change);
            player?.Advance(change);
            observer?.Invoke(frames.Current.Picture, player!.Current);
        }

        return result with { Bytes = result.Bytes + writer.Position };
    }

    /// <summary>The first frame is a still file, whose header is written again with the timeline in it.</summary>
    private (EncodeResult Result, FileHeader Header, FramePlayer? Player) WriteFirst(
        Stream destination, OmkFrame frame, EncoderOptions options)
    {
        // The file may be as large as the picture, and its stream doubles its buffer as it grows.
        long bytes = 2 * (Info.Bytes + Info.Metadata.Attachments.Sum(attachment => (long)attachment.Label.Length));
        using MemoryLease memory = job.Memory.Take(bytes, "the first frame");
        using var file = new MemoryStream();
        EncodeResult result = still(frame.Picture, file, options with { Memory = job.Memory.Fork(), MeasurePsnr = false });
        uint? dictionary = options.Target.Kind == TargetKind.Lossless ? null : options.Dictionary.Id;
        var timeline = new Timeline(animation.FrameCount, animation.Plays, frame.Duration, dictionary);
        file.Position = 0;
        (var reader, var writer) = (new CheckedReader(file), new CheckedWriter(destination));
        FileHeader header = FileHeader.Read(reader) with { Timeline = timeline };
        header.Write(writer);
        file.CopyTo(destination);
        result = result with { Bytes = writer.Position + file.Length - reader.Position };
        if (dictionary is null)
            return (result, header, null);
        using var decoder = FileDecoder.Open(file.ToArray(), options.Dictionary, job);
        return (result, header, new FramePlayer(decoder.ReadAll(), timeline, options.Dictionary, job));
    }

    /// <summary>The frames, each with the animation's metadata, and refused unless they are as it says.</summary>
    private IEnumerable<OmkFrame> Frames()
    {
        int count = 0;
        foreach (OmkFrame frame in animation.Frames)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (frame.Picture.Info with { Metadata = Info.Metadata } != Info)
                throw new ArgumentException($"Frame {count} has another size or layout than its animation.");
            if (frame.Duration < TimeSpan.Zero || frame.Duration > Timeline.MaxDuration)
                throw new ArgumentException($"Frame {count} must last from 0 to {Timeline.MaxDuration.TotalSeconds} seconds.");
            if (++count > animation.FrameCount)
                break;
            yield return frame with { Picture = new(Info, frame.Picture.Samples) };
        }

        if (count != animation.FrameCount)
            throw new ArgumentException($"The animation does not have the {animation.FrameCount} frames that it counts.");
    }
}
