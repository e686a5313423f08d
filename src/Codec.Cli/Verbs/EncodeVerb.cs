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

    protected override string? Objection(string source, string named, byte[] head)
    {
        if (Omk.HasSignature(head))
        {
            return JpegOriginal.In(named) is { Stripped: false } held && JpegOriginal.In(source) is { } other
                && held.Checksum != other.Checksum ? "holds another JPEG" : null;
        }

        return Decoder.IsOmk(named, head) ? null
            : ImageFiles.IsImage(head) ? "is an image of another format"
            : base.Objection(source, named, head);
    }

    private Target? TargetOf(Invocation call) =>
        call.Get(_lossless) ? Target.Lossless
        : call.Get(_quality) is { } quality ? Target.Quality(quality)
        : call.Get(_psnr) is { } decibels ? Target.Psnr(decibels)
        : call.Get(_error) is { } share ? Target.Error(share)
        : call.Get(_score) is { } score ? Target.Score(score)
        : call.Get(_size) is { } bytes ? Target.Size(bytes)
        : null;
}
