using System.Diagnostics;
using System.Text;
using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Tests;

/// <summary>A folder of a test's own, and ways to run omk on it. In a command line, "./" stands for the folder.</summary>
internal sealed class Sandbox : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("omk-test-").FullName;

    /// <summary>Every file, hidden ones too, by its path within the folder.</summary>
    public string[] Files =>
    [
        .. Directory.GetFiles(Root, "*", SearchOption.AllDirectories)
            .Select(path => Path.GetRelativePath(Root, path).Replace('\\', '/')).Order(StringComparer.Ordinal),
    ];

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A corner of a sample photo, without its metadata.</summary>
    public static Picture Photo(int width = 40, int height = 24, string sample = "chelsea")
    {
        var whole = WholePhoto(sample);
        var picture = new Picture(new PictureInfo(width, height));
        for (int y = 0; y < height; y++)
            whole.Row(y)[..(3 * width)].CopyTo(picture.Row(y));
        return picture;
    }

    public static Picture WholePhoto(string sample) => Load(Path.Combine(AppContext.BaseDirectory, "images", sample + ".png"));

    public static Picture Load(string path)
    {
        using var stream = File.OpenRead(path);
        using var reader = ImageFiles.Open(stream, new ReadOptions());
        return reader.ReadAll();
    }

    public static byte[] Png(Picture picture)
    {
        using var png = new MemoryStream();
        ImageFiles.Write(picture.OpenReader(), png, ImageFormat.Png, loss => Assert.Fail(loss.Message));
        return png.ToArray();
    }

    public static byte[] Lossless(Picture picture) => Omk.Encode(picture, new EncoderOptions { Target = Target.Lossless });

    public void Write(string name, byte[] content)
    {
        Directory.GetParent(this[name]).Create();
        File.WriteAllBytes(this[name], content);
    }

    public void WriteTable(string name, string header, int rows, Func<int, double[]> row) => File.WriteAllLines(this[name],
        [header, .. Enumerable.Range(0, rows).Select(i => JsonSerializer.Serialize(row(i))[1..^1])]);

    public byte[] Read(string name) => File.ReadAllBytes(this[name]);

    /// <summary>Runs omk in this process, on arguments that spaces separate.</summary>
    public Outcome Run(string line, byte[] input = null) => Run(line.Split(' ', StringSplitOptions.RemoveEmptyEntries), input);

    public Outcome Run(string[] arguments, byte[] input = null)
    {
        using MemoryStream output = new(), error = new();
        int exitCode = CommandLine.Run([.. arguments.Select(Rooted)], new Terminal(new MemoryStream(input ?? []), output, error));
        return new Outcome(exitCode, output.ToArray(), Encoding.UTF8.GetString(error.ToArray()));
    }

    /// <summary>Starts omk as a process of its own, with environment variables given as NAME=VALUE.</summary>
    public Process Start(string[] arguments, params string[] environment)
    {
        var start = new ProcessStartInfo("dotnet", [Path.Combine(AppContext.BaseDirectory, "omk.dll"), .. arguments])
        {
            WorkingDirectory = Root,
            RedirectStandardInput = true,
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };
        foreach (string[] pair in environment.Select(setting => setting.Split('=')))
            start.Environment[pair[0]] = pair[1];
        return Process.Start(start);
    }

    /// <summary>Runs a script in the folder, with omk as a command, and gives all that it printed.</summary>
    public string Shell(string script)
    {
        string[] arguments =
            ["-c", $"exec 2>&1; omk() {{ dotnet \"$0\" \"$@\"; }}; {script}", AppContext.BaseDirectory + "omk.dll"];
        using var shell = Process.Start(
            new ProcessStartInfo("sh", arguments) { WorkingDirectory = Root, RedirectStandardOutput = true });
        return shell.StandardOutput.ReadToEnd();
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);

    private string Rooted(string argument) =>
        argument.StartsWith("./", StringComparison.Ordinal) ? this[argument[2..]] : argument;
}

internal sealed record Outcome(int ExitCode, byte[] Bytes, string Error)
{
    public string Text => Encoding.UTF8.GetString(Bytes);

    public JsonElement Json => JsonElement.Parse(Bytes);

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, Error);
        return this;
    }

    /// <summary>Asserts a failure that printed one line, which holds each of <paramref name="words"/>, and no result.</summary>
    public void Failed(int exitCode, params string[] words)
    {
        Assert.Equal(exitCode, ExitCode);
        Assert.Matches(@"^omk: [^\n]+\n\z", Error);
        Assert.All(words, word => Assert.Contains(word, Error, StringComparison.Ordinal));
        Assert.Empty(Bytes);
    }
}
