using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Conversion;

/// <summary>Turns images into .omk files.</summary>
internal sealed class Encoder(Invocation call, ImageInput images, bool quiet, EncoderOptions options) : Converter(call, images)
{
    private readonly Repacking _repacking = new(call, images, options, quiet);

    public override bool WritesOriginalFormats => false;

    public override string ExtensionFor(string source) => ".omk";

    public override bool Wants(string path, ReadOnlySpan<byte> head) =>
        !Omk.HasSignature(head) && (ImageFiles.IsImage(head) || ImageInput.HasImageExtension(path));

    public override bool? IsExact(string source, string output) =>
        _repacking.IsExact(source, output)
        ?? (LacksFrames(source, output) || (options.Target == Target.Lossless && !KeepsAll(source, output)) ? false : null);

    public override bool IsSound(string output)
    {
        using Stream file = Call.OpenInput(output);
        return PartialDecoder.FaultOf(file, new MemoryBudget(Images.MemoryLimit(Call))) is null;
    }

    protected override (PictureInfo, EncodeResult?) Convert(Stream input, Stream output, ConversionJob job, Losses losses)
    {
        var warn = losses.About(Paths.InputName(job.Source), options.StripMetadata);
        var (picture, result) = _repacking.Takes(input)
            ? _repacking.Encode(input, output, job, warn, EncodePixels)
            : EncodePixels(input, output, job, warn);
        output.Flush();
        if (options is { FormatVersion: 1, Target.Kind: TargetKind.Lossless } && Repacking.HoldsJpeg(input))
            warn(new("format 1 keeps a JPEG's pixels, and cannot give the JPEG itself back"));
        if (ImageInput.NamesOtherFormat(job.Destination))
            Call.Terminal.Warn($"{job.Destination}: this is an .omk file, whatever its name says");
        if (result.Bytes > input.Length && result.Jpeg is not { StoredAsBytes: true })
            warn(new($"the output is larger than the input: {result.Bytes:N0} bytes against {input.Length:N0}"));
        return (picture, result);
    }

    /// <summary>Whether an output can be what a lossless run makes. An earlier run may have been asked for less.</summary>
    private bool KeepsAll(string source, string output)
    {
        static bool IsBare(PictureInfo picture) => picture.Metadata is { Exif.IsEmpty: true, Xmp.IsEmpty: true };
        try
        {
            using Stream file = Call.OpenInput(output);
            return Omk.Identify(file) is { Lossless: true } kept && Outline(source) is { Picture: var whole }
                && (options.StripMetadata || IsBare(whole) || !IsBare(kept.Picture));
        }
        catch (OmkException)
        {
            return false;
        }
    }

    private (PictureInfo, EncodeResult) EncodePixels(Stream input, Stream output, ConversionJob job, Action<Loss> warn)
    {
        if (Images.OpenAnimation(Call, input, warn) is { } animation)
        {
            var played = options with { Progress = job.Progress, Memory = animation.Memory, Warn = warn };
            played = played with { Threads = job.ThreadsFor(animation.Info) };
            return (animation.Info, Omk.EncodeAnimation(animation, output, played));
        }

        using var reader = Images.Open(Call, input, warn);
        int threads = job.ThreadsFor(reader.Info);
        using var rows = threads > 1 ? new ReadAhead(reader) : null;
        var own = options with { Threads = threads, Progress = job.Progress, Memory = reader.Memory, Warn = warn };
        return (reader.Info, Omk.Encode(rows ?? reader, output, own));
    }
}
