using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Streaming;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Conversion;

/// <summary>Turns .omk files into another format. A repacked JPEG, asked for whole and as JPEG, comes back as it was.</summary>
internal class Decoder(Invocation call, ImageInput images, string extension, FrameOutput pixels, DecoderOptions options)
    : Converter(call, images)
{
    public override bool WritesOriginalFormats => true;

    protected virtual bool Restores => pixels.Format == ImageFormat.Jpeg && options is { Crop: null, Preview: false };

    public static bool IsOmk(string path, ReadOnlySpan<byte> head) =>
        Omk.HasSignature(head) || path.EndsWith(".omk", StringComparison.OrdinalIgnoreCase);

    public override string ExtensionFor(string source) => extension;

    public override bool Wants(string path, ReadOnlySpan<byte> head) => IsOmk(path, head);

    public override bool? IsExact(string source, string output) =>
        Restores && JpegOriginal.In(source) is { } jpeg ? JpegOriginal.IsFile(jpeg, output)
        : pixels.KeepsAll && !options.Preview && LacksFrames(source, output) ? false
        : options is { Crop: null, Preview: false } && LacksPixels(source, output) ? false
        : null;

    protected override PictureReader OpenSource(Stream input) => Omk.OpenRead(input, options);

    protected override (PictureInfo, EncodeResult?) Convert(Stream input, Stream output, ConversionJob job, Losses losses)
    {
        bool isDamaged = options.Partial && PartialDecoder.FaultOf(input, options.OpenBudget()) is not null;
        input.Position = 0;
        var container = isDamaged ? PartialDecoder.OpenHeader(input, options.OpenBudget()) : new ContainerReader(input);
        bool readsHeaderAlone = options.Preview && PreviewSection.In(container.Header) is not null;
        if (!isDamaged && !readsHeaderAlone)
            StepOver(container);
        var own = options with
        {
            Threads = job.ThreadsFor(readsHeaderAlone ? PreviewSection.InfoOf(container.Header.Info) : container.Header.Info),
            Progress = job.Progress,
            Partial = isDamaged,
            OnDamage = damage => Call.Terminal.Warn($"{Paths.InputName(job.Source)}: {damage.Message}"),
        };
        input.Position = 0;
        if (container.Header.IsRepacked && Restores && !isDamaged)
        {
            if (Omk.RestoreJpeg(input, output, own).Stripped && RestoresNames)
                losses.About(Paths.InputName(job.Source))(new("it was encoded with --strip, so the JPEG lacks its metadata"));
            return (container.Header.Info, null);
        }

        var warn = losses.About(Paths.OutputName(job.Destination));
        return (pixels.Write(input, container.Header.Timeline, output, own with { Warn = warn }, warn), null);
    }

    /// <summary>Whether an output was made as a preview or a crop.</summary>
    private bool LacksPixels(string source, string output) =>
        Outline(source) is { Picture: var whole } && Outline(output) is { Picture: var part }
        && (part.Width < whole.Width || part.Height < whole.Height);

    /// <summary>This refuses a truncated file before any of it goes down a pipe.</summary>
    private static void StepOver(ContainerReader container)
    {
        if (container.Header.IsRepacked)
            new RepackedReader(container).SkipAll();
        else
            container.Finish();
    }
}
