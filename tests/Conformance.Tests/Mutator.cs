using System.Buffers.Binary;
using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>Damages a file and mends its lengths and checksums, so that the damage reaches the code behind them.</summary>
internal sealed class Mutator(int seed)
{
    /// <summary>The signature and the version.</summary>
    private const int BeforeWidth = 5;

    /// <summary>Where a dictionary's id starts, and where the bytes that it covers do.</summary>
    private const int IdStart = 8, IdEnd = 12;

    private readonly Random random = new(seed);

    public byte[] Mutate(byte[] bytes)
    {
        var file = OmkFile.Read(bytes);
        var reader = new ByteReader(bytes[BeforeWidth..file.Header.Length]);
        (int width, int height) = (reader.Varint(), reader.Varint());
        byte[] fromLayout = bytes[(BeforeWidth + reader.Position)..file.Header.Length];
        List<Tile> tiles = file.Tiles;

        // Most mutants are cut down to one small tile, which keeps them quick and varies the edges.
        if (random.Next(8) > 0)
        {
            (width, height) = (random.Next(1, Math.Min(width, 64) + 1), random.Next(1, Math.Min(height, 48) + 1));
            tiles = [tiles[random.Next(tiles.Count)]];
        }

        int victim = random.Next(tiles.Count);
        Tile tile = tiles[victim];
        if (random.Next(3) == 0)
            Damage(fromLayout);
        else
            Damage(tile.Alpha.Length > 0 && random.Next(3) == 0 ? tile.Alpha : tile.Chunk);
        tiles[victim] = tile with { Chunk = Resized(tile.Chunk), Alpha = Resized(tile.Alpha) };

        byte[] header = [.. bytes[..BeforeWidth], .. Varint(width), .. Varint(height), .. fromLayout];
        return Assemble(header, tiles, file.Header.HasAlpha);
    }

    /// <summary>Changes up to 4,096 bytes of the dictionary, and makes the file name it. That reaches clamps and wraps.</summary>
    public Specimen MutateDictionary(Specimen original)
    {
        byte[] dictionary = [.. original.Dictionary];
        for (int left = 1 << random.Next(13); left > 0; left--)
            dictionary[random.Next(IdEnd, dictionary.Length)] = (byte)random.Next(256);
        Span<byte> id = dictionary.AsSpan(IdStart..IdEnd);
        BinaryPrimitives.WriteUInt32LittleEndian(id, (uint)Crc32.Of(dictionary.AsSpan(IdEnd)));

        var file = OmkFile.Read(original.Bytes);
        byte[] header = original.Bytes[..file.Header.Length];
        id.CopyTo(header.AsSpan(header.AsSpan().IndexOf(file.Header.LossyHeader)));
        List<Tile> tiles = file.Tiles.ConvertAll(tile => tile with { Chunk = Resized(tile.Chunk) });
        return original with { Bytes = Assemble(header, tiles, file.Header.HasAlpha), Dictionary = dictionary };
    }

    /// <summary>Joins the parts of a file, each followed by its checksum.</summary>
    public static byte[] WithChecksums(IEnumerable<byte[]> parts) => [.. parts.SelectMany(Checked)];

    private static byte[] Assemble(byte[] header, List<Tile> tiles, bool hasAlpha) =>
        WithChecksums([header, .. tiles.Select(tile => Fields(tile, hasAlpha))]);

    private static byte[] Fields(Tile tile, bool hasAlpha) => hasAlpha && !tile.Lossless
        ? [.. Varint(2 * tile.Chunk.Length), .. Varint(tile.Alpha.Length), .. tile.Chunk, .. tile.Alpha]
        : [.. Varint(2 * tile.Chunk.Length + (tile.Lossless ? 1 : 0)), .. tile.Chunk];

    private static byte[] Varint(int number) =>
        number < 128 ? [(byte)number] : [(byte)(128 + number % 128), .. Varint(number / 128)];

    private static byte[] Checked(byte[] bytes, int place)
    {
        long checksum = Crc32.Of(bytes) ^ place;
        return [.. bytes, (byte)checksum, (byte)(checksum >> 8), (byte)(checksum >> 16), (byte)(checksum >> 24)];
    }

    /// <summary>Changes one bit, one byte or a run of them. Half the time it is near the start, where the models are.</summary>
    private void Damage(byte[] bytes)
    {
        if (bytes.Length == 0)
            return;
        int at = random.Next(random.Next(2) == 0 ? Math.Min(bytes.Length, 12) : bytes.Length);
        switch (random.Next(4))
        {
            case 0:
                bytes[at] = (byte)random.Next(256);
                break;
            case 1:
                bytes.AsSpan(at, Math.Min(random.Next(1, 9), bytes.Length - at)).Fill(random.Next(2) == 0 ? (byte)0 : (byte)255);
                break;
            default:
                bytes[at] ^= (byte)(1 << random.Next(8));
                break;
        }
    }

    /// <summary>Mostly adds noise, or else nearly every damaged stream would be refused for running out.</summary>
    private byte[] Resized(byte[] chunk)
    {
        if (random.Next(8) == 0)
            return chunk[..Math.Max(chunk.Length - random.Next(8), 0)];
        byte[] noise = new byte[4096];
        random.NextBytes(noise);
        return [.. chunk, .. noise];
    }
}
