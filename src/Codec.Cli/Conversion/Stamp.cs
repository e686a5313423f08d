using System.IO.Hashing;
using System.Runtime.InteropServices;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Conversion;

/// <summary>
/// Which source a folder's output was made from. The file system keeps it beside the output's bytes, which therefore stay those
/// of a single conversion, and it holds hashes alone, so it gives no name away.
/// </summary>
/// <param name="Name">Of the source's name, without its folder.</param>
/// <param name="Identity">Of what tells the source from a later file of that name, or 0 where nothing does.</param>
/// <param name="Source">Of the source's bytes.</param>
/// <param name="Output">Of the output's bytes, since a stamp stays on a file that is written over.</param>
internal readonly record struct Stamp(ulong Name, ulong Identity, ulong Source, ulong Output)
{
    private const string NoteName = "user.omk.source";

    /// <summary>The stamp for an output that is yet to be made from <paramref name="source"/>.</summary>
    public static Stamp For(string source) => new(
        HashOfText(Path.GetFileName(source)),
        SystemFiles.IdentityOf(source) is { } identity ? HashOfText(identity) : 0,
        HashOfFile(source),
        Output: 0);

    /// <summary>A file's stamp, or null if it has none or has changed since.</summary>
    public static Stamp? On(string output) =>
        MemoryMarshal.TryRead(SystemFiles.ReadNote(output, NoteName), out Stamp stamp) && stamp.Output == HashOfFile(output)
            ? stamp
            : null;

    /// <summary>Stamps a file that is fully written, if its file system can hold a stamp.</summary>
    public void PutOn(string output) =>
        SystemFiles.WriteNote(output, NoteName, MemoryMarshal.AsBytes([this with { Output = HashOfFile(output) }]).ToArray());

    private static ulong HashOfText(string text) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(text.AsSpan()));

    private static ulong HashOfFile(string path)
    {
        using var file = InputFile.OpenFile(path);
        var hash = new XxHash3();
        hash.Append(file);
        return hash.GetCurrentHashAsUInt64();
    }
}
