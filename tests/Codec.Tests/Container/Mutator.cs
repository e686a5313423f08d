using OmegaK.Codec.Container;

namespace OmegaK.Codec.Tests.Container;

/// <summary>Damages files at random, and mends their checksums so that the damage gets past them.</summary>
internal sealed class Mutator(int seed)
{
    private readonly Random _random = new(seed);

    public byte[] Mutate(byte[] file)
    {
        var reader = new ContainerReader(new MemoryStream(file));
        FileHeader header = reader.Header;
        CodedTile[] tiles = [.. Enumerable.Range(0, header.Grid.Count).Select(reader.ReadTile)];
        ref CodedTile tile = ref tiles[_random.Next(tiles.Length)];
        int choice = _random.Next(10);
        if (choice == 0)
            header = header with { Info = Resized(header.Info) };
        else if (choice == 1 && header.Lossy is not null)
            header = header with { Lossy = [.. header.Lossy[..sizeof(uint)], .. Edit(header.Lossy[sizeof(uint)..])] };
        else if (choice is 2 or 3 && tile.Alpha is not null)
            tile = tile with { Alpha = Edit(tile.Alpha) };
        else if (choice is 4 or 5 or 6 && tile.Ink is not null)
            tile = tile with { Ink = Edit(tile.Ink) };
        else if (choice < 8)
            tile = tile with { Chunk = Edit(tile.Chunk) };

        // The other choices hit the framing too: sizes, flags, lengths and sections.
        List<byte[]> parts = [Bytes(header.Write)[..^sizeof(uint)], .. tiles.Select(each => Bytes(each.Write))];
        if (choice >= 8)
            Scramble(parts[choice == 8 ? 0 : _random.Next(parts.Count)], longest: 2);
        return Bytes(writer =>
        {
            foreach ((int place, byte[] part) in parts.Index())
            {
                writer.Bytes(part);
                writer.Checksum(place);
            }
        });
    }

    /// <summary>Overwrites a run of bytes, which is more often short than long.</summary>
    public void Scramble(Span<byte> bytes, int longest)
    {
        if (bytes.IsEmpty)
            return;
        int start = _random.Next(bytes.Length), length = (int)Math.Pow(longest + 1, _random.NextDouble());
        Span<byte> run = bytes.Slice(start, Math.Min(length, bytes.Length - start));
        switch (_random.Next(4))
        {
            case 0:
                run[0] ^= (byte)(1 << _random.Next(8));
                break;
            case 1:
                run.Fill(_random.GetItems<byte>([0, 0x7F, 0x80, 0xFF], 1)[0]);
                break;
            default:
                _random.NextBytes(run);
                break;
        }
    }

    private static byte[] Bytes(Action<CheckedWriter> write)
    {
        var bytes = new MemoryStream();
        write(new CheckedWriter(bytes));
        return bytes.ToArray();
    }

    private PictureInfo Resized(PictureInfo info) => info with { Width = Near(info.Width), Height = Near(info.Height) };

    private int Near(int side) => Math.Max(1, side + _random.Next(-9, 10));

    private byte[] Edit(byte[] bytes)
    {
        // A damaged stream wants more bytes than it had. Without them it would be refused before it did much.
        byte[] edited = [.. bytes, .. new byte[_random.Next(2) * _random.Next(4000)]];
        _random.NextBytes(edited.AsSpan(bytes.Length));
        Scramble(edited.AsSpan(0, bytes.Length), longest: 32);
        return _random.Next(16) == 0 ? edited[.._random.Next(edited.Length + 1)] : edited;
    }
}
