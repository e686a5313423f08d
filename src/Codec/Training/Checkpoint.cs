using System.IO.Hashing;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Training;

/// <summary>
/// A training between two rounds, as bytes: what it is a training of, the rounds done, its numbers, and a checksum.
/// </summary>
internal static class Checkpoint
{
    private const int HeaderLength = 2 * sizeof(uint);

    public static byte[] Save(uint identity, int rounds, IEnumerable<float[]> state)
    {
        float[][] arrays = [.. state];
        byte[] bytes = new byte[Length(arrays)];
        MemoryMarshal.AsBytes<uint>([identity, (uint)rounds]).CopyTo(bytes);
        int at = HeaderLength;
        foreach (float[] array in arrays)
        {
            Buffer.BlockCopy(array, 0, bytes, at, Buffer.ByteLength(array));
            at += Buffer.ByteLength(array);
        }

        Crc32.Hash(bytes.AsSpan(0, at), bytes.AsSpan(at));
        return bytes;
    }

    /// <returns>The number of rounds done.</returns>
    public static int Load(ReadOnlySpan<byte> bytes, uint identity, IEnumerable<float[]> state)
    {
        float[][] arrays = [.. state];
        if (bytes.Length < HeaderLength + sizeof(uint) || !bytes.EndsWith(Crc32.Hash(bytes[..^sizeof(uint)])))
            throw new OmkException("the checkpoint is damaged");
        if (MemoryMarshal.Read<uint>(bytes) != identity || bytes.Length != Length(arrays))
            throw new OmkException("the checkpoint is from a training with other images or settings");
        int at = HeaderLength;
        foreach (float[] array in arrays)
        {
            bytes.Slice(at, Buffer.ByteLength(array)).CopyTo(MemoryMarshal.AsBytes(array.AsSpan()));
            at += Buffer.ByteLength(array);
        }

        return MemoryMarshal.Read<int>(bytes[sizeof(uint)..]);
    }

    private static int Length(float[][] arrays) => HeaderLength + arrays.Sum(Buffer.ByteLength) + sizeof(uint);
}
