namespace OmegaK.ImageSharp.Reading;

/// <summary>Makes a pipe seekable: metadata may follow the pixels, and a header is checked against the file's length.</summary>
internal static class PipeSpool
{
    private const int MemoryBytes = 16 << 20;

    /// <summary>
    /// Copies <paramref name="head"/> and the rest of the pipe to memory or, if it is long, to a nameless
    /// file.
    /// </summary>
    public static Stream Drain(Stream pipe, ReadOnlySpan<byte> head)
    {
        var memory = new MemoryStream();
        memory.Write(head);
        byte[] buffer = new byte[1 << 16];
        while (memory.Length + buffer.Length <= MemoryBytes)
        {
            int count = pipe.Read(buffer);
            if (count == 0)
                return memory;
            memory.Write(buffer, 0, count);
        }

        FileStream file = CreateNamelessFile();
        try
        {
            memory.WriteTo(file);
            pipe.CopyTo(file);
            return file;
        }
        catch
        {
            file.Dispose();
            throw;
        }
    }

    private static FileStream CreateNamelessFile()
    {
        string path = Path.GetTempFileName();
        if (OperatingSystem.IsWindows())
            return new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0, FileOptions.DeleteOnClose);

        // Unlinked at once, so that it goes however the process ends.
        var file = new FileStream(path, FileMode.Open, FileAccess.ReadWrite, FileShare.None, 0);
        File.Delete(path);
        return file;
    }
}
