using System.IO.Compression;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Container;

/// <summary>A tagged part of the header, as stored. A reader may skip a tag that it does not know if it is lower case.</summary>
internal sealed record Section(char Tag, bool Deflated, ReadOnlyMemory<byte> Stored)
{
    // Less than this never shrinks by enough to be worth loading the compressor.
    private const int MinDeflatedBytes = 64;

    public bool IsOptional => char.IsAsciiLetterLower(Tag);

    /// <summary>The bytes that the section takes in the file: its tag, its length and its content.</summary>
    public int Size => 1 + CheckedWriter.NumberSize(LengthField) + Stored.Length;

    private int LengthField => 2 * Stored.Length + (Deflated ? 1 : 0);

    /// <summary>Stores content in whichever way is smaller.</summary>
    public static Section Pack(char tag, ReadOnlyMemory<byte> content)
    {
        if (content.Length < MinDeflatedBytes)
            return new(tag, Deflated: false, content);
        byte[] packed = RawDeflate.Compress(content.Span, CompressionLevel.SmallestSize);
        return packed.Length < content.Length ? new(tag, Deflated: true, packed) : new(tag, Deflated: false, content);
    }

    /// <summary>Reads the next section, or returns null at the end of the list.</summary>
    public static Section? Read(CheckedReader reader, int maxBytes)
    {
        char tag = (char)reader.Byte();
        if (tag == 0)
            return null;
        int field = reader.Number();
        return field / 2 <= maxBytes ? new(tag, field % 2 == 1, reader.Bytes(field / 2)) : throw Limits.TooMuchMetadata();
    }

    public void Write(CheckedWriter writer)
    {
        writer.Byte(Tag);
        writer.Number(LengthField);
        writer.Bytes(Stored.Span);
    }

    public ReadOnlyMemory<byte> Unpack(int maxBytes, MemoryBudget memory)
    {
        ReadOnlyMemory<byte> content = Deflated ? Inflate(maxBytes, memory) : Stored;
        return content.Length <= maxBytes ? content : throw Limits.TooMuchMetadata();
    }

    private ReadOnlyMemory<byte> Inflate(int maxBytes, MemoryBudget memory)
    {
        using var inflater = new DeflateStream(new UnendingStream(Stored.ToArray()), CompressionMode.Decompress);
        using var content = new MemoryStream();
        Span<byte> buffer = stackalloc byte[4096];
        try
        {
            for (int count; (count = inflater.Read(buffer)) > 0; content.Write(buffer[..count]))
            {
                if (content.Length + count > maxBytes)
                    throw Limits.TooMuchMetadata();

                // The stream doubles its buffer as it grows.
                memory.Take(2 * count, "the metadata");
            }
        }
        catch (InvalidDataException cause)
        {
            throw new OmkException($"the file is damaged: section '{Tag}' cannot be inflated", cause);
        }

        return content.GetBuffer().AsMemory(0, (int)content.Length);
    }
}
