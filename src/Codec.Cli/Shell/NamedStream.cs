namespace OmegaK.Cli.Shell;

/// <summary>
/// A stream whose failures carry its name, so that a full disk is never blamed on the input that was being read.
/// </summary>
internal sealed class NamedStream(Stream inner, string name) : Stream
{
    public long BytesWritten { get; private set; }

    public override bool CanRead => inner.CanRead;

    public override bool CanSeek => inner.CanSeek;

    public override bool CanWrite => inner.CanWrite;

    public override long Length => inner.Length;

    public override long Position
    {
        get => inner.Position;
        set => Seek(value, SeekOrigin.Begin);
    }

    public override int Read(byte[] buffer, int offset, int count) => Read(buffer.AsSpan(offset, count));

    public override int Read(Span<byte> buffer)
    {
        try
        {
            return inner.Read(buffer);
        }
        catch (Exception exception)
        {
            throw Named(exception);
        }
    }

    public override void Write(byte[] buffer, int offset, int count) => Write(buffer.AsSpan(offset, count));

    public override void Write(ReadOnlySpan<byte> buffer)
    {
        try
        {
            inner.Write(buffer);
            BytesWritten += buffer.Length;
        }
        catch (Exception exception)
        {
            throw Named(exception);
        }
    }

    public override long Seek(long offset, SeekOrigin origin) => inner.Seek(offset, origin);

    public override void SetLength(long value) => inner.SetLength(value);

    public override void Flush() => CommandException.Blame(name, inner.Flush);

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            inner.Dispose();
        base.Dispose(disposing);
    }

    // .NET reports a file that passes the file system's or the user's size limit as a bad argument.
    private CommandException Named(Exception exception) => exception is ArgumentOutOfRangeException
        ? CommandException.BadData(name, "file too large")
        : CommandException.From(exception, name);
}
