using System.Buffers.Binary;
using System.Text;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metadata;

namespace OmegaK.Codec;

/// <summary>The JPEG file that a repacked .omk file gives back.</summary>
public sealed record RepackedJpeg
{
    internal const int MaxEndingBytes = 255;

    // The flags byte holds these, and above them the orientation less one.
    private const int StoredFlag = 1, StrippedFlag = 2, LumaChromaFlag = 4, OrientationShift = 3;

    internal RepackedJpeg() { }

    /// <summary>Its size in bytes.</summary>
    public long Length { get; internal init; }

    /// <summary>The XXH64 of its bytes, which is what <c>xxhsum</c> prints.</summary>
    public ulong Checksum { get; internal init; }

    /// <summary>Whether it is kept as it is, because it could not be rebuilt from fewer bytes.</summary>
    public bool StoredAsBytes { get; internal init; }

    /// <summary>Whether its metadata was dropped, so that it is not the file that was repacked.</summary>
    public bool Stripped { get; internal init; }

    /// <summary>How its name ended, such as ".JPG"; null if that is not known.</summary>
    internal string? Ending { get; init; }

    // These two follow from the metadata. They are stored so that the pixels do not hang on how damaged metadata is read.
    internal bool IsLumaChroma { get; init; }

    internal Orientation Orientation { get; init; }

    internal static RepackedJpeg Read(CheckedReader reader)
    {
        int flags = reader.Byte();
        byte[] numbers = reader.Bytes(sizeof(uint) + sizeof(ulong));
        int length = BinaryPrimitives.ReadInt32LittleEndian(numbers), ending = reader.Number() - 1;
        if (flags >> OrientationShift >= 8 || length < 1 || ending > MaxEndingBytes)
            throw new OmkException("the file is damaged: the record of its JPEG is not valid");
        return new RepackedJpeg
        {
            Length = length,
            Checksum = BinaryPrimitives.ReadUInt64LittleEndian(numbers.AsSpan(sizeof(uint))),
            StoredAsBytes = (flags & StoredFlag) != 0,
            Stripped = (flags & StrippedFlag) != 0,
            IsLumaChroma = (flags & LumaChromaFlag) != 0,
            Orientation = new((flags >> OrientationShift) + 1),
            Ending = ending < 0 ? null : Encoding.UTF8.GetString(reader.Bytes(ending)),
        };
    }

    internal void Write(CheckedWriter writer)
    {
        int flags = (StoredAsBytes ? StoredFlag : 0) | (Stripped ? StrippedFlag : 0) | (IsLumaChroma ? LumaChromaFlag : 0);
        writer.Byte(flags | (Orientation.Tag - 1) << OrientationShift);
        Span<byte> numbers = stackalloc byte[sizeof(uint) + sizeof(ulong)];
        BinaryPrimitives.WriteInt32LittleEndian(numbers, (int)Length);
        BinaryPrimitives.WriteUInt64LittleEndian(numbers[sizeof(uint)..], Checksum);
        writer.Bytes(numbers);
        byte[] ending = Encoding.UTF8.GetBytes(Ending ?? "");
        writer.Number(Ending is null ? 0 : ending.Length + 1);
        writer.Bytes(ending);
    }
}
