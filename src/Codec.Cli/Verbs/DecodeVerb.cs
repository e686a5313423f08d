using System.CommandLine;
using System.Drawing;
using System.Globalization;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Verbs;

internal sealed class DecodeVerb : ConvertingVerb
{
    private static readonly string[] Formats = ["png", "jpg", "webp", "gif", "tiff", "bmp", "ppm", "pgm", "pam"];

    private readonly Option<string?> _format = Flags.Parsed(
        "--format", string.Join('|', Formats), "The format to write. Default: the one that OUT's extension names, or png.",
        $"one of {string.Join(", ", Formats)}", text => ImageFiles.FormatOfExtension(text) is null ? null : text.TrimStart('.'));

    private readonly Option<Rectangle?> _crop = Flags.Parsed(
        "--crop", "X,Y,W,H", "Decode this rectangle alone, from only the tiles that it needs.",
        "four whole numbers X,Y,W,H with W and H at least 1", ParseCrop);

    private readonly Option<int?> _frame =
        Flags.Integer("--frame", 0, int.MaxValue, "Write this frame of an animation alone. The first is 0.");

    private readonly Option<bool>
        _original = Flags.Switch("--original", "Give each repacked JPEG back, bit for bit, under the name that it had."),
        _preview = Flags.Switch("--preview", "Give the picture at an eighth of each side. It is quick for a progressive file."),
        _partial = Flags.Switch("--partial", "Decode what is sound in a damaged file, and warn of what is missing.");

    public DecodeVerb() : base("decode", "Turn an .omk file, or a folder of them, into PNG or another format.")
    {
        _format.CompletionSources.Add(Formats);
        Takes(In, Out, _original, _format, _crop, _frame, _preview, _partial, Images.Dictionary,
            Images.MaxPixels, Images.MaxMemory, Force, Quiet);
    }

    public override IReadOnlyList<string> Examples =>
    [
        "omk decode photo.omk",
        "omk decode photo.omk photo.jpg",
        "omk decode archive/ back/ --original",
        "omk decode map.omk part.png --crop 2048,1024,256,256",
        "omk decode photos/ thumbnails/ --preview --format jpg",
        "omk decode clip.omk poster.png --frame 12",
        "omk decode cut.omk --partial",
        "omk decode out/ back/ --format tiff",
        "omk decode photo.omk - --format ppm > photo.ppm",
    ];

    protected override Converter CreateConverter(Invocation call, string? namedFile)
    {
        call.AllowOneOf(_original, _format);
        call.AllowOneOf(_original, _crop, _preview);
        call.AllowOneOf(_original, _partial, _frame);
        call.AllowOneOf(_preview, _frame);
        if (call.Get(_original))
        {
            return namedFile is null || !ImageInput.NamesOtherFormat(namedFile)
                || ImageFiles.FormatOfExtension(Path.GetExtension(namedFile)) == ImageFormat.Jpeg
                ? new OriginalDecoder(call, Images, isFolder: call.Get(In) != "-" && Directory.Exists(call.Get(In)))
                : throw CommandException.Usage($"{namedFile}: --original writes a JPEG, and this name says otherwise");
        }

        string extension = call.Get(_format) ?? (Path.GetExtension(namedFile) is [_, .. var named] ? named : "png");
        var format = ImageFiles.FormatOfExtension(extension)
            ?? throw CommandException.Usage($"{namedFile}: .{extension} is not written; choose {string.Join(", ", Formats)}");
        return new Decoder(call, Images, $".{extension}", new(format, call.Get(_frame)), Images.DecoderOptions(call) with
        {
            Crop = call.Get(_crop),
            Preview = call.Get(_preview),
            Partial = call.Get(_partial),
        });
    }

    protected override string? Objection(string source, string named, byte[] head) =>
        Omk.HasSignature(head) ? "is an .omk file"
        : ImageInput.HasImageExtension(named) || ImageFiles.IsReadable(head) ? null
        : base.Objection(source, named, head);

    private static Rectangle? ParseCrop(string text) =>
        Array.ConvertAll(text.Split(','), part => int.TryParse(part, CultureInfo.InvariantCulture, out int value) ? value : -1)
            is [>= 0 and var x, >= 0 and var y, > 0 and var width, > 0 and var height]
            ? new Rectangle(x, y, width, height)
            : null;
}
