using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder;
using OmegaK.Codec.Encoder.Frames;
using OmegaK.Codec.Encoder.Jpeg;
using OmegaK.Codec.Encoder.RateControl;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec;

/// <summary>
/// Encodes and decodes .omk files. Every method is safe to call from many threads, and leaves its streams open.
/// </summary>
public static class Omk
{
    /// <summary>Encodes a picture in memory.</summary>
    /// <exception cref="OmkException">The target cannot be met, or the picture is beyond the format's limits.</exception>
    public static byte[] Encode(Picture picture, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(picture);
        using var file = new MemoryStream();
        using PictureReader reader = picture.OpenReader();
        Encode(reader, file, options, cancellationToken);
        return file.ToArray();
    }

    /// <summary>
    /// Encodes rows as they arrive, to a stream that need not seek. A quality or lossless target takes memory for a few
    /// rows of tiles; the other targets hold the whole picture.
    /// </summary>
    /// <exception cref="OmkException">
    /// The source is damaged or beyond the format's limits, or the target cannot be met.
    /// </exception>
    public static EncodeResult Encode(
        PictureReader source, Stream destination, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(source);
        ArgumentNullException.ThrowIfNull(destination);
        options = (options ?? new()).Checked();
        source.Info.Validate();
        if (options.Progressive)
        {
            return ProgressiveEncoder.Encode(
                (file, plain) => Encode(source, file, plain, cancellationToken), destination, options, cancellationToken)!;
        }

        PictureInfo info = options.StripMetadata ? Stripping.Apply(source.Info, options.Warn) : source.Info;
        IReadOnlyList<Attachment> attachments = info.Metadata.Attachments;
        if (attachments.Count > 0)
            options.RequireFormat2($"the picture's {attachments[0].Label.Name}; --strip leaves attachments out");
        FileHeader header = FileHeader.For(info, options.TileSide).With([.. attachments.Select(a => a.Label)]);
        AttachmentTable.Check(header.Attachments, "; --strip leaves them out");
        var job = new Job(options.Threads, options.Progress, cancellationToken, options.OpenBudget());
        EncodeResult result = options.Target.Kind is TargetKind.Quality or TargetKind.Lossless
            ? FileEncoder.Encode(source, header, destination, options, job)
            : TargetEncoder.Encode(source, header, destination, options, job);
        long attached = AttachmentTable.WriteBlocks(destination, attachments, header, cancellationToken);
        job.Complete();
        return result with { Bytes = result.Bytes + attached };
    }

    /// <summary>Decodes a file in memory. Of an animation, this gives the first frame.</summary>
    /// <exception cref="OmkException">The file is damaged, beyond a limit, or needs another dictionary.</exception>
    public static Picture Decode(
        ReadOnlySpan<byte> file, DecoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        using var stream = new MemoryStream(file.ToArray(), writable: false);
        return Decode(stream, options, cancellationToken);
    }

    /// <summary>Decodes the file that runs from a stream's position to its end.</summary>
    /// <exception cref="OmkException">The file is damaged, beyond a limit, or needs another dictionary.</exception>
    public static Picture Decode(Stream file, DecoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        using PictureReader reader = OpenRead(file, options, cancellationToken);
        return reader.ReadAll();
    }

    /// <summary>
    /// Reads a file's header, and returns a reader that decodes rows of tiles as their rows are asked for. The stream need
    /// not seek. Damage further on in the file is reported by the read that reaches it.
    /// </summary>
    /// <exception cref="OmkException">The header is damaged, beyond a limit, or names another dictionary.</exception>
    public static PictureReader OpenRead(
        Stream file, DecoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        options ??= new();
        options.Validate();
        return StillDecoder.Open(file, options, cancellationToken);
    }

    /// <summary>
    /// Encodes frames as they arrive, to a stream that need not seek. A PSNR, an error budget or a score holds for every frame.
    /// Those targets, and a size, enumerate the frames several times. A single frame is written as a still picture.
    /// </summary>
    /// <exception cref="ArgumentException">The frames are not as many, or not of the size and layout, that it says.</exception>
    /// <exception cref="OmkException">
    /// The source is damaged or beyond the format's limits, or the target cannot be met.
    /// </exception>
    public static EncodeResult EncodeAnimation(
        OmkAnimation animation, Stream destination, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(animation);
        ArgumentNullException.ThrowIfNull(destination);
        options = (options ?? new()).Checked();
        animation.Info.Validate();
        if (animation.FrameCount > 1)
            options.RequireFormat2("an animation; --first-frame keeps one frame");
        if (options.Progressive)
        {
            return ProgressiveEncoder.Encode(
                (file, plain) => EncodeAnimation(animation, file, plain, cancellationToken), destination, options,
                cancellationToken)!;
        }

        EncodeResult Still(Picture picture, Stream file, EncoderOptions own) =>
            Encode(picture.OpenReader(), file, own, cancellationToken);
        var job = new Job(options.Threads, options.Progress, cancellationToken, options.OpenBudget());
        return new AnimationEncoder(animation, Still, job).Encode(destination, options);
    }

    /// <summary>
    /// Reads a file's header, and returns frames that are decoded as they are enumerated, each into a picture of its own. A still
    /// picture is one frame. The stream must stay open, and need seek only if the frames are enumerated again. A preview or a
    /// partial decode gives the first frame alone.
    /// </summary>
    /// <exception cref="OmkException">The header is damaged or beyond a limit. Later damage is thrown by its frame.</exception>
    public static OmkAnimation OpenAnimation(
        Stream file, DecoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        options ??= new();
        options.Validate();
        if (!options.Preview && !options.Partial)
            return AnimationDecoder.Open(file, options, cancellationToken);
        Picture first = Decode(file, options, cancellationToken);
        return new(first.Info, 1, [new(first, TimeSpan.Zero)]) { Plays = 1 };
    }

    /// <summary>
    /// Stores a JPEG file in fewer bytes, from which <see cref="RestoreJpeg"/> gives it back exactly. Nothing is written
    /// until it has been restored once and compared with the source. Neither stream need seek.
    /// </summary>
    /// <param name="jpeg">The JPEG, from the stream's position to its end.</param>
    /// <param name="options">
    /// <see cref="EncoderOptions.StripMetadata"/>, <see cref="EncoderOptions.Progressive"/>, the effort, threads, memory and
    /// progress apply. The target and the flats do not.
    /// </param>
    /// <exception cref="OmkException">The JPEG is damaged, beyond a limit, or of a kind that is not read.</exception>
    public static EncodeResult RepackJpeg(
        Stream jpeg, Stream destination, EncoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(jpeg);
        ArgumentNullException.ThrowIfNull(destination);
        options = (options ?? new()).Checked();
        options.RequireFormat2("a repacked JPEG");
        if (options.Progressive)
        {
            return ProgressiveEncoder.Encode(
                (file, plain) => RepackJpeg(jpeg, file, plain, cancellationToken), destination,
                options with { Target = Target.Lossless }, cancellationToken)!;
        }

        var packer = new JpegPacker(jpeg, options, new ReadOptions { Memory = options.OpenBudget() });
        return packer.Pack(destination, options.Threads, cancellationToken)!;
    }

    /// <summary>
    /// Writes the JPEG that a repacked file holds, and checks it against the checksum of the original. Neither stream need
    /// seek. After an exception, what has been written is not to be used.
    /// </summary>
    /// <exception cref="ArgumentException">The options ask for a crop, a preview or a partial decode.</exception>
    /// <exception cref="OmkException">The file is damaged, beyond a limit, or holds no JPEG.</exception>
    public static RepackedJpeg RestoreJpeg(
        Stream file, Stream destination, DecoderOptions? options = null, CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(file);
        ArgumentNullException.ThrowIfNull(destination);
        options ??= new();
        options.Validate();
        return options is { Crop: null, Preview: false, Partial: false }
            ? RepackedDecoder.Restore(new ContainerReader(file, options.OpenBudget()), destination, options, cancellationToken)
            : throw new ArgumentException("A JPEG is restored whole: not cropped, as a preview or in part.", nameof(options));
    }

    /// <summary>Says what a file holds, without decoding its pixels.</summary>
    /// <param name="file">The file, from the stream's position to its end.</param>
    /// <param name="verify">
    /// Whether to check every checksum. The header's checksum and the file's length are always checked. A repacked JPEG is
    /// rebuilt, and checked against the checksum of the original.
    /// </param>
    /// <exception cref="OmkException">The file is damaged.</exception>
    public static OmkFileInfo Identify(Stream file, bool verify = false)
    {
        ArgumentNullException.ThrowIfNull(file);
        return FileSurvey.Of(new ContainerReader(file, new(MemoryBudget.DefaultLimit)), verify, Environment.ProcessorCount);
    }

    /// <summary>Whether a file's first bytes, of which it needs four, are those of an .omk file.</summary>
    public static bool HasSignature(ReadOnlySpan<byte> start) => start.StartsWith(FileHeader.Signature);
}
