using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Encoder;
using OmegaK.Codec.Encoder.Jpeg;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Runtime;

namespace OmegaK.Cli.Conversion;

/// <summary>Encodes the pixels of any image.</summary>
internal delegate (PictureInfo, EncodeResult) PixelEncoding(Stream input, Stream output, ConversionJob job, Action<Loss> warn);

/// <summary>Repacks a JPEG: always if it must be lossless, and for a plain quality if that is no larger.</summary>
internal sealed class Repacking(Invocation call, ImageInput images, EncoderOptions options, bool quiet)
{
    private bool IsLossless => options.Target.Kind == TargetKind.Lossless;

    /// <summary>Whoever chooses the flats wants to see what they do.</summary>
    private bool IsPlainQuality => options is { Target.Kind: TargetKind.Quality, Clusters: null, Weights: null }
        && call.Get(images.Dictionary) is null or "builtin";

    /// <summary>A JPEG that is repacked already counts too, so that encoding it again does not lose the original.</summary>
    public bool Takes(Stream input) =>
        options.FormatVersion > 1 && (IsLossless || (IsPlainQuality && input.Length < Array.MaxLength))
        && HoldsJpeg(input);

    public static bool HoldsJpeg(Stream input)
    {
        input.Position = 0;
        return IsJpeg(input) || JpegOriginal.In(input) is not null;
    }

    /// <inheritdoc cref="Converter.IsExact"/>
    public bool? IsExact(string source, string output)
    {
        if (JpegOriginal.In(output) is { } jpeg && JpegOriginal.IsFile(jpeg, source))
            return true;
        using var input = call.OpenInput(source);
        return IsLossless && options is { StripMetadata: false, FormatVersion: > 1 } && IsJpeg(input) ? false : null;
    }

    public (PictureInfo, EncodeResult) Encode(
        Stream input, Stream output, ConversionJob job, Action<Loss> warn, PixelEncoding encodePixels)
    {
        // A file waits for its turn only once.
        (Func<PictureInfo, int> threadsFor, int? threads) = (job.ThreadsFor, null);
        job = job with { ThreadsFor = info => threads ??= threadsFor(info) };
        if (IsLossless)
        {
            JpegPacker packer = Open(input, job, job.Progress, warn);
            EncodeResult packed = Pack(packer, output, job.ThreadsFor(packer.Picture), long.MaxValue)!;
            if (packed.Jpeg is { StoredAsBytes: true })
                warn(new("this JPEG cannot be rebuilt from fewer bytes, so it is stored as it is"));
            return (packer.Picture, packed);
        }

        using var lossy = new MemoryStream();
        List<Loss> warnings = [];
        (PictureInfo picture, EncodeResult result) = encodePixels(input, lossy, job, warnings.Add);
        input.Position = 0;
        JpegPacker rival = Open(input, job, progress: null, warn);
        if (rival.MightFit(result.Bytes) && Pack(rival, output, job.ThreadsFor(picture), result.Bytes) is { } repacked)
        {
            if (!quiet)
            {
                call.Terminal.Note($"omk: {Paths.InputName(job.Source)}: repacked without loss, in {repacked.Bytes:N0} bytes; "
                    + $"quality {options.Target.Value} would take {result.Bytes:N0}");
            }

            return (picture, repacked);
        }

        warnings.ForEach(warn);
        lossy.WriteTo(output);
        return (picture, result);
    }

    private static bool IsJpeg(Stream input) => ImageInput.Head(input).AsSpan().StartsWith(JpegReader.Signature);

    private EncodeResult? Pack(JpegPacker packer, Stream output, int threads, long mostBytes) => options.Progressive
        ? ProgressiveEncoder.Encode(
            (file, _) => packer.Pack(file, threads, CancellationToken.None, ProgressiveEncoder.WithoutPreview(mostBytes)),
            output, options with { Threads = threads, MaxMemory = images.MemoryLimit(call) }, CancellationToken.None)
        : packer.Pack(output, threads, CancellationToken.None, mostBytes);

    private JpegPacker Open(Stream input, ConversionJob job, IProgress<double>? progress, Action<Loss> warn)
    {
        var reading = images.ReadOptions(call, new MemoryBudget(images.MemoryLimit(call)));
        var own = options with { Progress = progress, Warn = warn };
        if (IsJpeg(input))
            return new(input, own, reading, job.Source == "-" ? null : OriginalNames.EndingOf(job.Source));
        using var restored = new MemoryStream();
        RepackedJpeg jpeg = Omk.RestoreJpeg(input, restored, images.DecoderOptions(call));
        restored.Position = 0;
        return new(restored, own with { StripMetadata = own.StripMetadata || jpeg.Stripped }, reading, jpeg.Ending);
    }
}
