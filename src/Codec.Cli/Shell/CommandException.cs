using System.Runtime.InteropServices;
using OmegaK.Codec;

namespace OmegaK.Cli.Shell;

/// <summary>A failure as the user sees it: one line that names the file and the cause, and an exit code.</summary>
internal sealed class CommandException(string message, ExitCode exitCode) : Exception(message)
{
    public ExitCode ExitCode { get; } = exitCode;

    public static CommandException Usage(string message) => new(message, ExitCode.BadUsage);

    public static CommandException BadData(string file, string cause) => new($"{file}: {cause}", ExitCode.BadData);

    /// <summary>Runs <paramref name="work"/>, and blames <paramref name="file"/> for a failure that names no other.</summary>
    public static T Blame<T>(string file, Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception exception)
        {
            throw From(exception, file);
        }
    }

    /// <inheritdoc cref="Blame{T}"/>
    public static void Blame(string file, Action work) => Blame(file, () =>
    {
        work();
        return true;
    });

    public static CommandException From(Exception exception, string? file = null) => exception switch
    {
        CommandException failure => failure,
        AggregateException { InnerException: { } first } => From(first, file),
        { InnerException: CommandException failure } => failure,
        // .NET puts this character in place of such bytes, and then cannot find the file again.
        FileNotFoundException or DirectoryNotFoundException when file?.Contains('\uFFFD', StringComparison.Ordinal) == true =>
            BadData(file, "the name is not valid UTF-8; rename it"),
        _ => file is null ? new(Cause(exception), ExitCode.BadData) : BadData(file, Cause(exception)),
    };

    private static string Cause(Exception exception) => exception switch
    {
        OmkException or InvalidDataException or FormatException => exception.Message,
        FileNotFoundException or DirectoryNotFoundException => "no such file or folder",
        UnauthorizedAccessException => "permission denied",
        PathTooLongException => "the name is too long",
        OutOfMemoryException => "not enough memory",
        // On Unix the result is errno, whose text is the cause without the path of a temporary file.
        IOException { HResult: > 0 } => Marshal.GetPInvokeErrorMessage(exception.HResult).ToLowerInvariant(),
        IOException => exception.Message,
        _ => $"internal error ({exception.GetType().Name}): {exception.Message}",
    };
}
