using OmegaK.Codec;
using OmegaK.Codec.Runtime;

namespace OmegaK.Cli.Conversion;

/// <summary>Reads the next band of rows on another thread while the caller works on the last.</summary>
internal sealed class ReadAhead(PictureReader source) : PictureReader(source.Info)
{
    private long _leftInSource = (long)source.Info.RowBytes * source.Info.Height;
    private byte[] _buffer = [];
    private Memory<byte> _ahead;
    private Task _reading = Task.CompletedTask;

    public override void ReadRows(Span<byte> rows)
    {
        _reading.GetAwaiter().GetResult();
        int ready = Math.Min(rows.Length, _ahead.Length);
        _ahead.Span[..ready].CopyTo(rows);
        _ahead = _ahead[ready..];
        source.ReadRows(rows[ready..]);
        _leftInSource -= rows.Length - ready;
        if (_ahead.IsEmpty && _leftInSource > 0)
            Start((int)Math.Min(rows.Length, _leftInSource));
    }

    public override Picture ReadAll() => source.ReadAll();

    internal override Picture ReadAll(MemoryBudget memory) => source.ReadAll(memory);

    internal override PictureReader? OpenAgain()
    {
        _reading.GetAwaiter().GetResult();
        return source.OpenAgain();
    }

    /// <summary>Leaves the source open, and idle.</summary>
    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _reading.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        base.Dispose(disposing);
    }

    private void Start(int length)
    {
        if (_buffer.Length < length)
        {
            // Reading ahead only saves time, so it is given up where memory is short.
            if (!source.Memory.HasSpare(length))
                return;
            source.Memory.Take(length - _buffer.Length, "reading ahead");
            _buffer = new byte[length];
        }

        _ahead = _buffer.AsMemory(0, length);
        _leftInSource -= length;

        // Not a pool thread, of which the encoder may need every one.
        _reading = Task.Factory.StartNew(
            () => source.ReadRows(_ahead.Span), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
    }
}
