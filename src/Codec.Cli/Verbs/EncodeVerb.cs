using System.CommandLine;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Verbs;

internal sealed class EncodeVerb : ConvertingVerb
{
    private readonly Option<double?>
        _quality = Flags.Number("-q", "0..100", 0, 100, "Quality, about as in JPEG. Default: 75."),
        _psnr = Flags.Number("--psnr", "DB", 0, 200, "The smallest file whose decoded pixels have at least this PSNR."),
        _error = Flags.Percentage("--error", "The smallest file whose squared error is at most this share of the total."),
        _score = Flags.Number("--score", "N", 0, 100, "The smallest file with at least this SSIMULACRA 2 score.");

    private readonly Option<long?> _size = Flags.Count("--size", "The best file of at most this many bytes, such as 50k or 2M.");

    private readonly Option<bool>
        _lossless = Flags.Switch("--lossless", "Keep every sample exact. A JPEG is repacked, and comes back bit for bit."),
        _progressive = Flags.Switch("--progressive", "Put a small picture first, for under 5% more bytes."),
        _fastDecode = Flags.Switch("--fast-decode", "Do not let a high effort make the file slower to decode."),
        _strip = Flags.Switch("--strip", "Drop metadata and attachments. Colour information and orientation still apply.");

    private readonly Option<Tune?> _tune = Flags.Choice(
        "--tune", "The error to keep low. Default: perceptual, but psnr with --psnr or --error.",
        ("perceptual", Tune.Perceptual), ("psnr", Tune.Psnr));

    private readonly Option<int?>
        _effort = Flags.Integer("--effort", 1, 9, "From 1, the fastest, to 9, the smallest. Default: 5."),
        _clusters = Flags.Integer(
            "-k", 0, OwnFlatSection.MaxFlats, "Store this many flats, learned from the image. Default: as many as pay."),
        _formatVersion = Flags.Integer("--format-version", 1, 2, "1 writes a file that the first release opens. Default: 2."),
        _seed = Flags.Integer("--seed", 0, int.MaxValue, "The seed of the clustering that learns them. Default: 0.");

    private readonly Option<Weights?> _omega = OmegaFlag.Create("Their weights by dimension.");

    public EncodeVerb() : base("encode", "Turn an image, or a folder of them, into .omk.")
    {
        _quality.Aliases.Add("--quality");
        Images.Dictionary.HelpName = "builtin|compact|none|FILE";
        Images.Dictionary.Description =
            "Where the flats come from. compact suits web pages, and none learns them all from this image. Default: builtin.";
        Takes(In, Out, _quality, _psnr, _error, _score, _size, _lossless, _effort, _tune, Images.Dictionary, _clusters,
            _omega, _seed, _progressive, _fastDecode, _formatVersion, _strip, Images.FirstFrame, Images.MaxPixels,
            Images.MaxMemory, Force, Quiet);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "omk encode photo.jpg",
        "omk encode photo.png small.omk --size 50k",
        "omk encode scan.tiff --lossless",
        "omk encode clip.gif --lossless",
        "omk encode photos/ out/ -q 85",
        "omk encode photos/ archive/ --lossless",
        "cat photo.png | omk encode - - > photo.omk",
    ];

    protected override Converter CreateConverter(Invocation call, string? namedFile)
    {
        call.AllowOneOf(_quality, _psnr, _error, _score, _size, _lossless);
        foreach (var lossyOnly in new Option[] { _clusters, _omega })
            call.AllowOneOf(_lossless, lossyOnly);
        if (call.Get(_omega) is { } weights && !EncoderOptions.HasRoomFor(weights))
        {
            throw CommandException.Usage(
                $"--omega needs a weight on a dimension below {EncoderOptions.ClusteredAxes}, the samples of a block");
        }

        if (namedFile is not null && !call.Get(Force) && !Paths.AreSameFile(call.Get(In), namedFile) && IsOtherImage(namedFile))
            throw CommandException.Usage($"{namedFile}: OUT is an image of another format; --force replaces it");

        var defaults = new EncoderOptions();
        return new Encoder(call, Images, call.Get(Quiet), defaults with
        {
            Target = TargetOf(call) ?? defaults.Target,
            Effort = call.Get(_effort) ?? defaults.Effort,
            Tune = call.Get(_tune),
            Dictionary = Images.DictionaryOf(call),
            Clusters = call.Get(_clusters),
            Weights = call.Get(_omega),
            Seed = call.Get(_seed) ?? defaults.Seed,
            Progressive = call.Get(_progressive),
            FastDecode = call.Get(_fastDecode),
            FormatVersion = call.Get(_formatVersion) ?? defaults.FormatVersion,
            StripMetadata = call.Get(_strip),
            MeasurePsnr = call.Json && !Directory.Exists(call.Get(In)),
        });
    }

    /// <summary>Catches 'omk encode *.png' on two files, which would replace the second.</summary>
    private static bool IsOtherImage(string path) => CommandException.Blame(path, () =>
    {
        if (!ImageInput.HasImageExtension(path) || Paths.Target(path) is not { Exists: true, Length: > 0 })
            return false;
        using var stream = File.OpenRead(path);
        byte[] head = ImageInput.Head(stream);
        return ImageFiles.IsImage(head) && !Omk.HasSignature(head);
    });

    private Target? TargetOf(Invocation call) =>
        call.Get(_lossless) ? Target.Lossless
        : call.Get(_quality) is { } quality ? Target.Quality(quality)
        : call.Get(_psnr) is { } decibels ? Target.Psnr(decibels)
        : call.Get(_error) is { } share ? Target.Error(share)
        : call.Get(_score) is { } score ? Target.Score(score)
        : call.Get(_size) is { } bytes ? Target.Size(bytes)
        : null;

    private sealed class Encoder(Invocation call, ImageInput images, bool quiet, EncoderOptions options) : Converter(call, images)
    {
        private readonly Repacking _repacking = new(call, images, options, quiet);

        public override bool WritesOriginalFormats => false;

        public override string ExtensionFor(string source) => ".omk";

        public override bool Wants(string path, ReadOnlySpan<byte> head) =>
            !Omk.HasSignature(head) && (ImageFiles.IsImage(head) || ImageInput.HasImageExtension(path));

        public override bool? IsExact(string source, string output) =>
            LacksFrames(source, output) ? false : _repacking.IsExact(source, output);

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
}
