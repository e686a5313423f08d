using System.Buffers.Binary;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Dictionaries;

/// <summary>Cuts a dictionary's bytes into its parts, without copying them.</summary>
internal sealed class DictionaryReader(ReadOnlyMemory<byte> bytes)
{
    private readonly int _length = bytes.Length;
    private ReadOnlyMemory<byte> _rest = bytes;

    public int Position => _length - _rest.Length;

    public bool AtEnd => _rest.IsEmpty;

    public Stored<T> Take<T>(int count) where T : struct
    {
        int length = count * Unsafe.SizeOf<T>();
        if (length > _rest.Length)
            throw new OmkException("the dictionary is cut short");
        var part = new Stored<T>(_rest[..length]);
        _rest = _rest[length..];
        return part;
    }

    public int Count(int min, int max, string what)
    {
        int count = BinaryPrimitives.ReadInt32LittleEndian(Take<byte>(sizeof(int)).Span);
        return count >= min && count <= max
            ? count
            : throw new OmkException($"the dictionary is damaged: it claims {count} {what}");
    }
}

/// <summary>An array that is read where it lies in a dictionary.</summary>
internal readonly struct Stored<T>(ReadOnlyMemory<byte> bytes) where T : struct
{
    public ReadOnlySpan<T> Span => MemoryMarshal.Cast<byte, T>(bytes.Span);
}
