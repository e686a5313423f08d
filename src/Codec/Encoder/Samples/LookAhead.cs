using System.IO.Compression;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Samples;

/// <summary>
/// Reads a source until its survey is settled, since the header depends on that, and then gives every row from the top. A few
/// rows are held as they are. Beyond those, the survey takes a second reader of the source; failing that, rows are held deflated.
/// </summary>
internal sealed class LookAhead : PictureReader
{
    private const int PieceBytes = 1 << 18, MostPlainBytes = 8 << 20;

    private readonly PictureReader _source;
    private readonly Queue<Piece> _held = [];
    private Memory<byte> _unread;

    /// <param name="source">Is left open.</param>
    /// <param name="survey">Is given rows until it is settled, or has had them all.</param>
    public LookAhead(PictureReader source, SampleSurvey survey, Job job) : base(source.Info)
    {
        _source = source;
        long read = 0;
        foreach (Memory<byte> rows in Survey(source, survey, job.Cancellation))
        {
            bool isPlain = read < MostPlainBytes;
            byte[] bytes = isPlain ? rows.ToArray() : RawDeflate.Compress(rows.Span, CompressionLevel.Fastest);
            MemoryLease memory = job.Memory.Take(bytes.Length, "looking ahead for the picture's colour and range");
            _held.Enqueue(new(bytes, isPlain ? null : rows.Length, memory));
            read += rows.Length;
            if (isPlain && read >= MostPlainBytes && !survey.IsSettled && TrySurveyAgain(survey, job.Cancellation))
                break;
        }
    }

    public override void ReadRows(Span<byte> rows)
    {
        while (!rows.IsEmpty && (!_unread.IsEmpty || _held.Count > 0))
        {
            if (_unread.IsEmpty)
                _unread = _held.Dequeue().Release();
            int count = Math.Min(rows.Length, _unread.Length);
            _unread.Span[..count].CopyTo(rows);
            _unread = _unread[count..];
            rows = rows[count..];
        }

        if (!rows.IsEmpty)
            _source.ReadRows(rows);
    }

    /// <summary>Gives each piece that the survey has seen, in a buffer that the next one takes over.</summary>
    private static IEnumerable<Memory<byte>> Survey(PictureReader reader, SampleSurvey survey, CancellationToken cancellation)
    {
        PictureInfo info = reader.Info;
        int count = Math.Clamp(PieceBytes / info.RowBytes, 1, info.Height);
        byte[]? buffer = null;
        for (int top = 0; top < info.Height && !survey.IsSettled; top += count)
        {
            cancellation.ThrowIfCancellationRequested();
            buffer ??= new byte[count * info.RowBytes];
            Memory<byte> rows = buffer.AsMemory(0, Math.Min(count, info.Height - top) * info.RowBytes);
            reader.ReadRows(rows.Span);
            survey.Add(rows.Span);
            yield return rows;
        }
    }

    private bool TrySurveyAgain(SampleSurvey survey, CancellationToken cancellation)
    {
        using PictureReader? again = _source.OpenAgain();
        if (again is null)
            return false;
        foreach (Memory<byte> _ in Survey(again, survey, cancellation))
            continue;
        return true;
    }

    private sealed record Piece(byte[] Bytes, int? DeflatedFrom, MemoryLease Memory)
    {
        public byte[] Release()
        {
            Memory.Dispose();
            return DeflatedFrom is { } length ? RawDeflate.Expand(Bytes, length) : Bytes;
        }
    }
}
