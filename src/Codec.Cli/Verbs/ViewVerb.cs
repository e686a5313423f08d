using System.CommandLine;
using System.ComponentModel;
using System.Diagnostics;
using System.Net;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Viewer;

namespace OmegaK.Cli.Verbs;

internal sealed class ViewVerb : Verb
{
    private readonly ImageInput _images = new();

    private readonly Argument<string[]> _files = new("FILE")
    {
        Description = "The .omk files, or other images, to show.",
        Arity = ArgumentArity.OneOrMore,
    };

    private readonly Option<string?> _against = Flags.Text(
        "--against", "FILE|FOLDER", "An original to compare with, or a folder that has one of the same name for each file.");

    private readonly Option<int?> _port =
        Flags.Integer("--port", 0, IPEndPoint.MaxPort, "The port to listen on. Default: a free one.");
    private readonly Option<bool> _noOpen = Flags.Switch("--no-open", "Print the address without starting a browser.");

    public ViewVerb() : base("view", "Look at files in the browser, with each block's flat, dimension and bits.") =>
        Takes(_files, _against, _port, _noOpen, _images.Dictionary, _images.FirstFrame, _images.MaxPixels, _images.MaxMemory);

    public override IReadOnlyList<string> Examples =>
    [
        "omk view photo.omk",
        "omk view photo.omk --against photo.png",
        "omk view out/*.omk --against photos/ --no-open",
    ];

    public override void Run(Invocation call)
    {
        // A bad dictionary is refused here, and not once for each file in the page.
        _images.DictionaryOf(call);
        string? against = call.Get(_against);
        var shared = against is null || Directory.Exists(against) ? null : Opener(call, against);
        ViewedFile[] files = [.. call.Get(_files).Select(path => new ViewedFile(
            Paths.InputName(path), Opener(call, path), against is null ? null : shared ?? OriginalIn(call, against, path)))];

        using var server = new LoopbackServer(call.Get(_port) ?? 0, new ViewerSite(call, _images, files).Answer);
        if (call.Json)
            call.Terminal.PrintJson(json => json.WriteString("url", server.Address.AbsoluteUri));
        else
            call.Terminal.Print(server.Address.AbsoluteUri);
        if (call.Terminal.ErrorIsScreen)
            call.Terminal.Note("Press Ctrl-C to stop.");
        if (!call.Get(_noOpen))
            StartBrowser(call, server.Invitation);
        server.ServeAsync().GetAwaiter().GetResult();
    }

    /// <summary>Checks now that a file can be read. A pipe can be read only once, so its content is kept.</summary>
    private static Func<Stream> Opener(Invocation call, string path)
    {
        using var stream = call.OpenInput(path);
        if (path != "-" && new FileInfo(Paths.Resolve(path)) is { Exists: true, Length: > 0 })
            return () => call.OpenInput(path);
        byte[] content = new byte[stream.Length];
        stream.ReadExactly(content);
        return () => new MemoryStream(content, writable: false);
    }

    /// <summary>Finds the source of a.omk or of a.png.omk, as encoding a folder names them.</summary>
    private static Func<Stream>? OriginalIn(Invocation call, string folder, string path)
    {
        string stem = Path.GetFileNameWithoutExtension(path);
        string? original = CommandException.Blame(folder, () => Directory.GetFiles(folder))
            .Where(file => Path.GetFileName(file) == stem || Path.GetFileNameWithoutExtension(file) == stem)
            .Where(ImageInput.HasImageExtension)
            .Min(StringComparer.Ordinal);
        if (original is null)
            call.Terminal.Warn($"{path}: {folder} has no image of this name");
        return original is null ? null : Opener(call, original);
    }

    private static void StartBrowser(Invocation call, Uri address)
    {
        try
        {
            Process.Start(new ProcessStartInfo(address.AbsoluteUri) { UseShellExecute = true })?.Dispose();
        }
        catch (Win32Exception)
        {
            call.Terminal.Warn("no browser could be started; open the address yourself");
        }
    }
}
