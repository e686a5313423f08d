using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>What an <see cref="Attachment"/> is. The numbers are the format's.</summary>
internal enum AttachmentKind : byte
{
    GainMap,
    DepthMap,
    SecondPicture,
    Video,

    /// <summary>Bytes of unknown meaning, such as a maker's.</summary>
    Trailer,

    /// <summary>Bytes of no meaning between the others, which offsets may count.</summary>
    Padding,
}

/// <summary>What is known of an attachment before its bytes are read.</summary>
/// <param name="MpfEntry">Its place in a JPEG's index of pictures, in which the main picture is 0; or 0 if it has none.</param>
/// <param name="Turn">The EXIF orientation that was applied to the main picture, and not yet to this.</param>
internal readonly record struct AttachmentLabel(AttachmentKind Kind, int Length, int MpfEntry = 0, int Turn = 1)
{
    /// <summary>Attachments move in blocks of this size, and so take no more memory however long they are.</summary>
    public const int BlockBytes = 1 << 20;

    public int Blocks => (int)((Length + (long)BlockBytes - 1) / BlockBytes);

    public bool IsPicture => Kind <= AttachmentKind.SecondPicture;

    /// <summary>As programs know it.</summary>
    public string Name => Kind switch
    {
        AttachmentKind.GainMap => "gainMap",
        AttachmentKind.DepthMap => "depthMap",
        AttachmentKind.SecondPicture => "secondPicture",
        AttachmentKind.Video => "video",
        AttachmentKind.Trailer => "trailer",
        _ => "padding",
    };

    public int LengthOf(int block) => Math.Min(BlockBytes, Length - block * BlockBytes);
}

/// <summary>A part of what follows a picture in its file. Together and in order, they are all of it.</summary>
/// <param name="ReadBlock">Reads from the picture's file, which must be open, once the picture's last row has been read.</param>
internal sealed record Attachment(AttachmentLabel Label, Func<int, ReadOnlyMemory<byte>> ReadBlock)
{
    /// <summary>The same attachment with other bytes.</summary>
    public Attachment Holding(ReadOnlyMemory<byte> bytes)
    {
        AttachmentLabel label = Label with { Length = bytes.Length };
        return new(label, block => bytes.Slice(block * AttachmentLabel.BlockBytes, label.LengthOf(block)));
    }

    /// <summary>The same attachment, to be turned by this orientation if it is a picture.</summary>
    public Attachment WithTurn(int turn) => Label.IsPicture ? this with { Label = Label with { Turn = turn } } : this;

    public void CopyTo(Stream output)
    {
        for (int block = 0; block < Label.Blocks; block++)
            output.Write(ReadBlock(block).Span);
    }

    public byte[] ToArray(MemoryBudget memory)
    {
        memory.Check(Label.Length, "an attachment");
        byte[] bytes = new byte[Label.Length];
        CopyTo(new MemoryStream(bytes));
        return bytes;
    }
}
