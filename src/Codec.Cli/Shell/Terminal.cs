using System.Globalization;
using System.Text;
using System.Text.Json;
using Microsoft.Win32.SafeHandles;

namespace OmegaK.Cli.Shell;

/// <summary>The three standard streams. Results go to the output; progress, warnings and errors to the error stream.</summary>
internal sealed class Terminal(Stream input, Stream output, Stream error)
{
    private const string EraseLine = "\r\e[K", Red = "\e[31m", Yellow = "\e[33m", Plain = "\e[0m";

    private readonly Lock _lock = new();
    private bool _statusShown;

    public Stream Input { get; } = new NamedStream(input, Paths.InputName("-"));

    public NamedStream Output { get; } = new(output, Paths.OutputName("-"));

    /// <summary>Whether a person reads the output, who would not want an image's bytes.</summary>
    public bool OutputIsScreen { get; init; }

    /// <summary>Whether the error stream understands control codes, so that progress can be shown.</summary>
    public bool ErrorIsScreen { get; init; }

    public bool UsesColour { get; init; }

    public static Terminal OfThisProcess()
    {
        if (OperatingSystem.IsWindows())
            Console.OutputEncoding = Encoding.UTF8;
        bool screen = !Console.IsErrorRedirected && Environment.GetEnvironmentVariable("TERM") != "dumb";
        Stream output = Open(1, Console.OpenStandardOutput), error = Open(2, Console.OpenStandardError);
        return new Terminal(Console.OpenStandardInput(), output, error)
        {
            OutputIsScreen = !Console.IsOutputRedirected,
            ErrorIsScreen = screen,
            UsesColour = screen && string.IsNullOrEmpty(Environment.GetEnvironmentVariable("NO_COLOR")),
        };
    }

    /// <summary>Spells out whatever could move the cursor, start a new line or reverse the text's direction.</summary>
    public static string Printable(string text)
    {
        var safe = new StringBuilder(text.Length);
        foreach (char letter in text)
        {
            if (char.IsControl(letter) || letter is (>= '\u2028' and <= '\u202e') or (>= '\u2066' and <= '\u2069'))
                safe.Append(CultureInfo.InvariantCulture, $"\\u{(int)letter:x4}");
            else
                safe.Append(letter);
        }

        return safe.ToString();
    }

    /// <summary>Prints one line of the result, which may hold users' text.</summary>
    public void Print(string line = "") => PrintLines(line);

    /// <summary>Prints lines in one write, so that a reader who wants only the first does not break the pipe.</summary>
    public void PrintLines(params IEnumerable<string> lines) =>
        PrintText(string.Concat(lines.Select(line => Printable(line) + "\n")));

    /// <summary>Prints the program's own text as it is.</summary>
    public void PrintText(string text)
    {
        lock (_lock)
        {
            ShowStatus(null);
            Output.Write(Encoding.UTF8.GetBytes(text));
        }
    }

    /// <summary>Prints one object whose members <paramref name="writeMembers"/> writes.</summary>
    public void PrintJson(Action<Utf8JsonWriter> writeMembers)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            writeMembers(json);
            json.WriteEndObject();
        }

        PrintText(Encoding.UTF8.GetString(buffer.ToArray()) + "\n");
    }

    /// <summary>Tells the user something that is no part of the result.</summary>
    public void Note(string message) => Tell(Printable(message));

    public void Warn(string message) => Tell($"{Tinted("omk: warning:", Yellow)} {Printable(message)}");

    public void Error(string message) => Tell($"{Tinted("omk:", Red)} {Printable(message)}");

    /// <summary>Replaces the line of progress, or removes it for null. Does nothing unless a person is watching.</summary>
    public void ShowStatus(string? status)
    {
        lock (_lock)
        {
            if (ErrorIsScreen && (status is not null || _statusShown))
                WriteError(EraseLine + Printable(status ?? ""));
            _statusShown = status is not null;
        }
    }

    /// <summary>
    /// On Unix the console's own stream hides a closed pipe, and leaves a terminal's keypad in another mode. But only it keeps
    /// a shared file's position right.
    /// </summary>
    private static Stream Open(int descriptor, Func<Stream> console)
    {
        if (OperatingSystem.IsWindows())
            return console();
        var direct = new FileStream(new SafeFileHandle(descriptor, ownsHandle: false), FileAccess.Write, bufferSize: 0);
        return direct.CanSeek ? console() : direct;
    }

    private string Tinted(string text, string colour) => UsesColour ? colour + text + Plain : text;

    private void Tell(string line)
    {
        lock (_lock)
        {
            ShowStatus(null);
            WriteError(line + "\n");
        }
    }

    private void WriteError(string text)
    {
        try
        {
            error.Write(Encoding.UTF8.GetBytes(text));
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException)
        {
            // A closed, full or oversized log leaves nowhere to report to; the exit code still tells.
        }
    }
}
