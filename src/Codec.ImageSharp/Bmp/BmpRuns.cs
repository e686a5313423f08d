using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Bmp;

/// <summary>Run-length coded rows. They are stored from the bottom, so a first walk notes where each one starts.</summary>
internal sealed class BmpRuns
{
    /// <summary>What may follow a count of 0, besides 0 for the end of the row and a count of literals.</summary>
    private const int EndOfPicture = 1, Jump = 2;

    // An entry of the table of starts, which doubles as it grows.
    private const int StartBytes = 64;

    private readonly ByteSource _source;
    private readonly BmpHeader _header;
    private readonly Dictionary<int, (long Position, int X)> _starts = [];

    public BmpRuns(ByteSource source, BmpHeader header)
    {
        (_source, _header) = (source, header);
        source.Position = header.DataStart;
        source.Memory.Take(StartBytes * Math.Min(header.Height, source.Remaining), "the BMP's rows");
        for (int y = 0, x = 0; y < header.Height;)
        {
            _starts[y] = (source.Position, x);
            y += Walk(ref x, []);
        }
    }

    /// <summary>A row's palette indices. A pixel that the file skips has index 0.</summary>
    public void Read(int storedRow, Span<byte> indices)
    {
        indices.Clear();
        if (!_starts.TryGetValue(storedRow, out (long Position, int X) start))
            return;
        _source.Position = start.Position;
        Walk(ref start.X, indices);
    }

    /// <summary>Decodes until the data leaves the row, and returns how many rows it moves on.</summary>
    private int Walk(ref int x, Span<byte> indices)
    {
        while (true)
        {
            (byte count, byte value) = (_source.ReadByte(), _source.ReadByte());
            if (count > 0)
            {
                Put(value, count, ref x, indices);
            }
            else if (value > Jump)
            {
                ReadLiterals(value, ref x, indices);
            }
            else if (value == Jump)
            {
                x = Math.Min(x + _source.ReadByte(), _header.Width);
                if (_source.ReadByte() is > 0 and var rows)
                    return rows;
            }
            else
            {
                x = 0;
                return value == EndOfPicture ? _header.Height : 1;
            }
        }
    }

    private void ReadLiterals(int count, ref int x, Span<byte> indices)
    {
        int perByte = 8 / _header.Bits;
        for (int i = 0; i < count; i += perByte)
            Put(_source.ReadByte(), Math.Min(perByte, count - i), ref x, indices);
        _source.Skip(Samples.PackedBytes(count, _header.Bits) % 2);
    }

    /// <summary>With 4 bits, a byte's halves take turns. Pixels past the end of the row are padding.</summary>
    private void Put(byte value, int count, ref int x, Span<byte> indices)
    {
        for (int i = 0; i < count && x + i < indices.Length; i++)
            indices[x + i] = _header.Bits == 8 ? value : (byte)(i % 2 == 0 ? value >> 4 : value & 15);
        x = Math.Min(x + count, _header.Width);
    }
}
