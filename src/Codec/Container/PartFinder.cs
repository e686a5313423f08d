using System.Buffers.Binary;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>
/// Finds the tiles or bands of a damaged file whose checksums hold. After a bad one no length can be trusted, so it tries each
/// byte as the start of a part, whose checksum then tells its place.
/// </summary>
/// <param name="firstPlace">The place of part 0 among the file's checksums.</param>
/// <param name="lengthOf">Reads the fields that start a part, and gives the bytes between them and its checksum.</param>
/// <param name="read">Reads the part of an index at a position, and says where it ends, or throws.</param>
internal sealed class PartFinder<T>(
    ReadOnlyMemory<byte> file, int firstPlace, int count, Func<IFieldReader, int> lengthOf,
    Func<int, int, (T Part, long End)> read, Job job)
    where T : class
{
    private readonly Probe _probe = new(file);
    private RangeChecksums? _checksums;

    /// <summary>The sound parts by index, for a first part that should start here.</summary>
    public Dictionary<int, T> FindFrom(int position)
    {
        Dictionary<int, T> parts = [];
        for (int index = 0; index < count;)
        {
            if (TryRead(position, index) is var (part, end))
            {
                job.Memory.Take(end - position, "the sound parts of the file");
                (parts[index++], position) = (part, (int)end);
            }
            else
            {
                (position, index) = Search(position + 1, index);
            }
        }

        return parts;
    }

    private (int Position, int Index) Search(int from, int lost)
    {
        for (int position = from; position < file.Length; position++)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            if (IndexAt(position) is not { } index || index < lost || TryRead(position, index) is not var (_, end))
                continue;

            // Each index that is allowed is one more way to match by chance, so an unlikely one needs the next part's support.
            if (index <= lost + 1 || index == count - 1 || end == file.Length || TryRead((int)end, index + 1) is not null)
                return (position, index);
        }

        return (file.Length, count);
    }

    private int? IndexAt(int position)
    {
        ReadOnlySpan<byte> rest = file.Span[position..];
        _probe.Position = position;
        long length = lengthOf(_probe) + _probe.Position - position;
        if (length > rest.Length - sizeof(uint))
            return null;
        if (_checksums is null)
            job.Memory.Take((long)file.Length * sizeof(uint), "searching the damaged file");
        _checksums ??= new(file.Span);
        uint place = _checksums.Of(position, (int)length) ^ BinaryPrimitives.ReadUInt32LittleEndian(rest[(int)length..]);
        return place - (uint)firstPlace < count ? (int)place - firstPlace : null;
    }

    private (T Part, long End)? TryRead(int position, int index)
    {
        try
        {
            return read(position, index);
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            return null;
        }
    }

    /// <summary>Most bytes start no part, so this reads fields without the checks and exceptions of a real reader.</summary>
    private sealed class Probe(ReadOnlyMemory<byte> file) : IFieldReader
    {
        public long Position { get; set; }

        public byte Byte() => Position++ < file.Length ? file.Span[(int)Position - 1] : default;

        public int Number()
        {
            int value = 0;
            for (int place = 0, next = 0x80; place < IFieldReader.MaxNumberBytes && next >= 0x80; place++)
                value |= ((next = Byte()) & 0x7F) << (7 * place);
            return value;
        }
    }
}
