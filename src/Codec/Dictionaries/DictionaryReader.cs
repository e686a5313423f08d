using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Dictionaries;

/// <summary>Cuts a dictionary's bytes into its parts, without copying them.</summary>
internal sealed class DictionaryReader(ReadOnlyMemory<byte> bytes)
{
    public int Position { get; private set; }

    public bool AtEnd => Position == bytes.Length;

    public ReadOnlyMemory<byte> Since(int position) => bytes[position..Position];

    public Stored<T> Take<T>(int count) where T : struct
    {
        int length = count * Unsafe.SizeOf<T>();
        if (length > bytes.Length - Position)
            throw new OmkException("the dictionary is cut short");
        Position += length;
        return new(Since(Position - length));
    }

    public int Count(int min, int max, string what, int multiple = 1)
    {
        int count = BinaryPrimitives.ReadInt32LittleEndian(Take<byte>(sizeof(int)).Span);
        return count >= min && count <= max && count % multiple == 0
            ? count
            : throw new OmkException($"the dictionary is damaged: it claims {count} {what}");
    }
}

/// <summary>An array that is read where it lies in a dictionary.</summary>
internal readonly struct Stored<T>(ReadOnlyMemory<byte> bytes) where T : struct
{
    public ReadOnlySpan<T> Span => MemoryMarshal.Cast<byte, T>(bytes.Span);
}
