using System.CommandLine;
using System.Text.Json;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Training;
using OmegaK.Codec;
using OmegaK.Codec.Metadata;

namespace OmegaK.Cli.Verbs;

internal sealed class InfoVerb : Verb
{
    private static readonly string[] Layouts = ["grey", "grey with alpha", "RGB", "RGB with alpha"];

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "An .omk file, a folder, or - for standard input. Or a dictionary: its file, builtin or compact.",
    };

    private readonly Option<bool> _verify =
        Flags.Switch("--verify", "Check every checksum. A repacked JPEG is rebuilt, and checked against that of its original.");

    public InfoVerb() : base("info", "Say what an .omk file or a folder of them holds, without decoding pixels.") =>
        Takes(_file, _verify);

    public override IReadOnlyList<string> Examples =>
        ["omk info photo.omk", "omk info photo.omk --verify --json", "omk info archive/ --verify", "omk info builtin"];

    public override void Run(Invocation call)
    {
        string path = call.Get(_file);
        if (path != "-" && Directory.Exists(path))
        {
            new FolderSurvey(call, call.Get(_verify)).Run(path, WriteMembers);
            return;
        }

        if (DictionarySurvey.IsDictionary(call, path))
        {
            DictionarySurvey.Print(call, ImageInput.DictionaryNamed(call, path).Content);
            return;
        }

        var info = FolderSurvey.Identify(call, path, call.Get(_verify), call.Threads);
        if (call.Json)
            call.Terminal.PrintJson(json => WriteMembers(json, info));
        else
            call.Terminal.PrintLines(Lines(info, call.Get(_verify)).Select(line => $"{line.Label,-18}{line.Value}"));
    }

    private static string? DictionaryName(OmkFileInfo info) => info.DictionaryId is { } id ? $"{id:x8}" : null;

    private static IEnumerable<AttachmentLabel> AttachmentsOf(OmkFileInfo info) =>
        info.Attachments.Where(label => label.Kind != AttachmentKind.Padding);

    private static IEnumerable<(string Label, string Value)> Lines(OmkFileInfo info, bool verified)
    {
        var picture = info.Picture;
        long total = info.Bytes.Values.Sum();
        string layout = Layouts[picture.Channels - 1] + (info.IsGreyAsRgb ? ", stored as grey" : "");
        yield return ("picture", $"{picture.Width}×{picture.Height}, {picture.BitDepth}-bit {layout}");
        if (info.FrameCount > 1)
        {
            string plays = info.Plays switch { 0 => "for ever", 1 => "once", var times => $"{times:N0} times" };
            yield return ("frames", $"{info.FrameCount:N0} in {info.Duration.TotalSeconds:0.###} s, played {plays}");
        }

        yield return ("coding", $"{FolderSurvey.Coding(info)}, format {info.FormatVersion}");
        if (info.PreviewSize is { } preview)
            yield return ("preview", $"{preview.Width}×{preview.Height}");
        if (info.Jpeg is { } jpeg)
        {
            string change = total < jpeg.Length ? $", of which {1 - (double)total / jpeg.Length:0.0%} are saved" : "";
            yield return ("JPEG", $"{jpeg.Length:N0} bytes{change}; XXH64 {jpeg.Checksum:x16}");
        }

        if (info.DictionaryId is { } id)
        {
            yield return ("dictionary", DictionarySurvey.Describe(id));
            yield return ("own flats", $"{info.OwnFlats.Count}");
        }

        foreach (var (index, flat) in info.OwnFlats.Index())
            yield return ($"  {index}", $"dimension {flat.Dimension}, {flat.Blocks:N0} blocks");
        if (Inventory.NamesOf(picture.Metadata).ToList() is [_, ..] metadata)
            yield return ("metadata", string.Join(", ", metadata));
        foreach (var (index, label) in AttachmentsOf(info).Index())
            yield return (index == 0 ? "attachments" : "", $"{label.Name} {label.Length:N0} bytes");
        string size = $"{total:N0}";
        yield return ("bytes", $"{size} ({8.0 * total / picture.Width / picture.Height / info.FrameCount:F3} bits per pixel)");
        foreach (var (section, bytes) in info.Bytes)
            yield return ($"  {section} ", $"{bytes:N0}".PadLeft(size.Length));
        if (verified)
            yield return ("checksums", info.Jpeg is null ? "all correct" : "all correct, and the JPEG comes back exactly");
    }

    private static void WritePreview(Utf8JsonWriter json, System.Drawing.Size? preview)
    {
        if (preview is not { } size)
        {
            json.WriteNull("preview");
            return;
        }

        json.WriteStartObject("preview");
        json.WriteNumber("width", size.Width);
        json.WriteNumber("height", size.Height);
        json.WriteEndObject();
    }

    private static void WriteMembers(Utf8JsonWriter json, OmkFileInfo info)
    {
        json.WriteNumber("formatVersion", info.FormatVersion);
        json.WriteNumber("width", info.Picture.Width);
        json.WriteNumber("height", info.Picture.Height);
        json.WriteNumber("channels", info.Picture.Channels);
        json.WriteNumber("bitDepth", info.Picture.BitDepth);
        json.WriteBoolean("lossless", info.Lossless);
        json.WriteString("dictionary", DictionaryName(info));
        json.WriteObjects("ownFlats", info.OwnFlats, flat =>
        {
            json.WriteNumber("dimension", flat.Dimension);
            json.WriteNumber("blocks", flat.Blocks);
        });
        json.WriteNumber("frames", info.FrameCount);
        json.WriteNumber("plays", info.Plays);
        json.WriteNumber("duration", info.Duration.TotalSeconds);
        JpegOriginal.WriteMember(json, info.Jpeg);
        WritePreview(json, info.PreviewSize);
        json.WriteBoolean("greyAsRgb", info.IsGreyAsRgb);
        json.WriteStrings("metadata", Inventory.NamesOf(info.Picture.Metadata));
        json.WriteObjects("attachments", AttachmentsOf(info), label =>
        {
            json.WriteString("kind", label.Name);
            json.WriteNumber("bytes", label.Length);
        });
        json.WriteStartObject("bytes");
        foreach (var (section, bytes) in info.Bytes)
            json.WriteNumber(section, bytes);
        json.WriteEndObject();
    }
}
