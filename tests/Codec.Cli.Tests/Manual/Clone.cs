using OmegaK.Codec;
using OmegaK.Codec.Tests;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests.Manual;

/// <summary>
/// Makes the current folder one that has every file the manual names: the repository's samples, cut small to save time, and the
/// reader's own photos.
/// </summary>
internal sealed class Clone : IDisposable
{
    private static readonly Dictionary<string, byte[]> Files = new()
    {
        ["images/astronaut.png"] = Corner("astronaut"),
        ["images/chelsea.png"] = Corner("chelsea"),
        ["images/coffee.png"] = Corner("coffee"),
        ["images/screenshot.png"] = Corner("screenshot"),
        // It must hold the rectangle that docs/command.md crops.
        ["images/rocket.png"] = Sandbox.Png(Sandbox.Photo(384, 228, "rocket")),
        ["a.jpg"] = Jpeg("chelsea"),
        ["Photos/2023 Italy/IMG 1.JPG"] = Jpeg("coffee"),
        ["Photos/2024/cat.jpg"] = Jpeg("chelsea"),
        ["clip.gif"] = Clip(),
    };

    private static readonly string[] Copied = ["docs/lines.csv", "docs/outline.csv"];

    private readonly string _before = Environment.CurrentDirectory;

    public Clone()
    {
        foreach ((string name, byte[] content) in Files)
            Box.Write("clone/" + name, content);
        foreach (string name in Copied)
            Box.Write("clone/" + name, File.ReadAllBytes(Repository.PathOf(name)));
        Environment.CurrentDirectory = Box["clone"];
    }

    /// <summary>The folder above the clone, since a page may write beside it.</summary>
    public Sandbox Box { get; } = new();

    public void Dispose()
    {
        Environment.CurrentDirectory = _before;
        Box.Dispose();
    }

    private static byte[] Corner(string sample) => Sandbox.Png(Sandbox.Photo(64, 64, sample));

    private static byte[] Jpeg(string sample)
    {
        using var file = new MemoryStream();
        ImageFiles.Write(Sandbox.Photo(64, 64, sample).OpenReader(), file, ImageFormat.Jpeg, _ => { });
        return file.ToArray();
    }

    private static byte[] Clip()
    {
        Picture strip = Sandbox.Photo(32, 16);
        OmkFrame[] frames =
            [.. Enumerable.Range(0, 16).Select(x => new OmkFrame(strip.Copy(new(x, 0, 16, 16)), TimeSpan.FromMilliseconds(40)))];
        using var file = new MemoryStream();
        ImageFiles.Write(new OmkAnimation(frames[0].Picture.Info, frames.Length, frames), file, ImageFormat.Gif, _ => { });
        return file.ToArray();
    }
}
