namespace OmegaK.Cli.Shell;

internal static class InputFile
{
    private const int BufferSize = 1 << 16;

    /// <summary>Opens a file, or standard input for '-', as a stream that can seek.</summary>
    public static Stream Open(string path, Terminal terminal)
    {
        string name = Paths.InputName(path);
        if (path.Length == 0)
            throw CommandException.Usage("a file's name is empty");
        if (path != "-" && Directory.Exists(path))
            throw CommandException.BadData(name, "this is a folder, where a file is needed");
        var stream = CommandException.Blame(name, () => Seekable(path == "-" ? terminal.Input : OpenFile(path)));
        if (stream.Length > 0)
            return new NamedStream(stream, name);
        stream.Dispose();
        throw CommandException.BadData(name, "the file is empty");
    }

    public static FileStream OpenFile(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, BufferSize);

    /// <summary>Most formats are not read in order, so a pipe's content is kept: in memory, or on disk if it is large.</summary>
    private static Stream Seekable(Stream source)
    {
        const int MostInMemory = 15 << 20;
        if (source.CanSeek)
            return source;
        using (source)
        {
            Stream copy = new MemoryStream();
            byte[] buffer = new byte[BufferSize];
            for (int count; (count = source.Read(buffer)) > 0;)
            {
                if (copy is MemoryStream { Length: > MostInMemory } memory)
                    memory.WriteTo(copy = TemporaryFiles.CreateScratch());
                copy.Write(buffer, 0, count);
            }

            copy.Position = 0;
            return copy;
        }
    }
}
