using OmegaK.Reference;
using Crc32 = System.IO.Hashing.Crc32;

namespace OmegaK.Conformance.Tests;

/// <summary>Any kind of file as a list of parts, each of which a checksum follows, and the fields of those parts.</summary>
internal static class Parts
{
    /// <summary>Cuts a sound file wherever the checksum that is due follows. What is after the last is left out.</summary>
    public static List<byte[]> Split(byte[] file)
    {
        var parts = new List<byte[]>();
        var crc = new Crc32();
        for (int start = 0, end = 1; end + sizeof(uint) <= file.Length; end++)
        {
            crc.Append(file.AsSpan(end - 1, 1));
            if ((crc.GetCurrentHashAsUInt32() ^ parts.Count) != BitConverter.ToUInt32(file, end))
                continue;
            parts.Add(file[start..end]);
            start = end += sizeof(uint);
            crc.Reset();
        }
        return parts;
    }

    public static byte[] Join(IEnumerable<byte[]> parts) =>
        Concat(parts.SelectMany((part, place) => new[] { part, Word(Crc32.HashToUInt32(part) ^ place) }));

    public static byte[] Concat(IEnumerable<byte[]> pieces)
    {
        using var all = new MemoryStream();
        foreach (byte[] piece in pieces)
            all.Write(piece);
        return all.ToArray();
    }

    public static byte[] Word(long number) => BitConverter.GetBytes((uint)number);

    public static byte[] Varint(int number) =>
        number < 128 ? [(byte)number] : [(byte)(128 + number % 128), .. Varint(number / 128)];

    public static byte[] WithLength(byte[] bytes) => [.. Varint(bytes.Length), .. bytes];

    public static byte[] Of(Tile tile, bool hasAlpha)
    {
        byte[] prefix = tile switch
        {
            { Ink: { } ink } => [1, 1, .. Varint(ink.Length)],
            { Enlargement: { } by } => [1, 2, (byte)by.Fx, (byte)by.Cx, (byte)by.Fy, (byte)by.Cy],
            { Kind: not ChunkKind.Serial } => [1, (byte)tile.Kind],
            _ => [],
        };
        byte[] alphaLength = hasAlpha && !tile.Lossless ? Varint(tile.Alpha.Length) : [];
        byte[] size = Varint(2 * tile.Chunk.Length + (tile.Lossless ? 1 : 0));
        return [.. prefix, .. size, .. alphaLength, .. tile.Chunk, .. tile.Alpha, .. tile.Ink ?? []];
    }
}
