using System.Buffers.Binary;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>What all the lossy tiles of a file share.</summary>
/// <param name="DictionaryId">The dictionary's checksum.</param>
/// <param name="LogStep">The logarithm of the quantiser's step.</param>
/// <param name="Emphasis">How the step varies with frequency and plane.</param>
/// <param name="StepVaries">Whether each tile starts with a <see cref="StepMap"/>.</param>
/// <param name="PlainOnly">Whether only the dictionary's plain flats are used.</param>
internal sealed record LossyHeader(uint DictionaryId, int LogStep, Emphasis Emphasis, bool StepVaries, bool PlainOnly)
{
    public const int Length = 9;

    private const int StepFlag = 1, PlainFlag = 2, TwiceFlag = 4, TintFlag = 8;

    /// <summary>Whether the picture is smoothed twice, which takes longer. Only version 2 can.</summary>
    public bool SmoothsTwice { get; init; }

    /// <summary>Whether luma has <see cref="Kernels.YCoCg.Tint"/> added. Only version 2 can.</summary>
    public bool IsTinted { get; init; }

    /// <param name="version">That of the dictionary.</param>
    public static LossyHeader Parse(ReadOnlySpan<byte> bytes, int version)
    {
        if (bytes.Length != Length)
            throw new OmkException("the lossy header has the wrong length");
        int logStep = BinaryPrimitives.ReadUInt16LittleEndian(bytes[4..]);
        if (logStep is < StepMap.MinLogStep or > StepMap.MaxLogStep || bytes[8] >= (version == 1 ? TwiceFlag : 2 * TintFlag))
            throw new OmkException("the lossy header is damaged");
        var emphasis = new Emphasis(bytes[6] & 15, bytes[6] >> 4, bytes[7] & 15, bytes[7] >> 4);
        uint id = BinaryPrimitives.ReadUInt32LittleEndian(bytes);
        return new(id, logStep, emphasis, (bytes[8] & StepFlag) != 0, (bytes[8] & PlainFlag) != 0)
        {
            SmoothsTwice = (bytes[8] & TwiceFlag) != 0,
            IsTinted = (bytes[8] & TintFlag) != 0,
        };
    }

    public byte[] ToBytes()
    {
        byte[] bytes = new byte[Length];
        BinaryPrimitives.WriteUInt32LittleEndian(bytes, DictionaryId);
        BinaryPrimitives.WriteUInt16LittleEndian(bytes.AsSpan(4), (ushort)LogStep);
        bytes[6] = (byte)(Emphasis.LumaTilt | (Emphasis.ChromaTilt << 4));
        bytes[7] = (byte)(Emphasis.OrangeStep | (Emphasis.PurpleStep << 4));
        bytes[8] = (byte)((StepVaries ? StepFlag : 0) | (PlainOnly ? PlainFlag : 0)
            | (SmoothsTwice ? TwiceFlag : 0) | (IsTinted ? TintFlag : 0));
        return bytes;
    }
}
