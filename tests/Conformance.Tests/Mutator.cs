using OmegaK.Reference;

namespace OmegaK.Conformance.Tests;

/// <summary>Damages a file and mends its lengths and checksums, so that the damage reaches the code behind them.</summary>
internal sealed class Mutator(int seed)
{
    /// <summary>The signature and the version.</summary>
    private const int BeforeWidth = 5;

    private readonly Random random = new(seed);

    public byte[] Mutate(byte[] bytes)
    {
        var file = OmkFile.Read(bytes);
        var reader = new ByteReader(bytes[BeforeWidth..file.HeaderLength]);
        (int width, int height) = (reader.Varint(), reader.Varint());
        byte[] fromLayout = bytes[(BeforeWidth + reader.Position)..file.HeaderLength];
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

        var mutant = new List<byte>(Checked([.. bytes[..BeforeWidth], .. Varint(width), .. Varint(height), .. fromLayout], 0));
        for (int i = 0; i < tiles.Count; i++)
            mutant.AddRange(Checked(Fields(tiles[i], file.HasAlpha), i + 1));
        return [.. mutant];
    }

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
