using System.Runtime.InteropServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>Pixels in memory: rows from the top, samples interleaved, 16-bit samples in the machine's byte order.</summary>
public sealed class Picture
{
    /// <summary>Creates a picture whose samples are all zero.</summary>
    /// <exception cref="OmkException">The samples do not fit one array; use a <see cref="PictureReader"/>.</exception>
    public Picture(PictureInfo info) : this(info, new byte[ByteCount(info)]) { }

    /// <summary>Wraps samples without copying them.</summary>
    public Picture(PictureInfo info, Memory<byte> samples)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(samples.Length, ByteCount(info));
        Info = info;
        Samples = samples;
    }

    /// <summary>The size, layout and metadata.</summary>
    public PictureInfo Info { get; }

    /// <summary>Every row, with no padding between them.</summary>
    public Memory<byte> Samples { get; }

    /// <summary>One sample, for work that is not in a hurry.</summary>
    internal int this[int x, int y, int channel]
    {
        get => Info.BitDepth == 8 ? Row(y)[x * Info.Channels + channel] : WideRow(y)[x * Info.Channels + channel];
        set
        {
            if (Info.BitDepth == 8)
                Row(y)[x * Info.Channels + channel] = (byte)value;
            else
                WideRow(y)[x * Info.Channels + channel] = (ushort)value;
        }
    }

    /// <summary>The bytes of one row.</summary>
    public Span<byte> Row(int y) => Samples.Span.Slice(y * Info.RowBytes, Info.RowBytes);

    /// <summary>Reads this picture's rows from the top.</summary>
    public PictureReader OpenReader() => new MemoryReader(this);

    /// <summary>A picture that holds its share of a budget to the end of the work.</summary>
    internal static Picture Allocate(PictureInfo info, MemoryBudget memory, string what)
    {
        memory.Take(ByteCount(info), what);
        return new(info);
    }

    internal Span<ushort> WideRow(int y) => MemoryMarshal.Cast<byte, ushort>(Row(y));

    /// <summary>A run of rows that shares this picture's memory.</summary>
    internal Picture Rows(int top, int count) =>
        new(Info with { Height = count }, Samples.Slice(top * Info.RowBytes, count * Info.RowBytes));

    private static int ByteCount(PictureInfo info)
    {
        ArgumentNullException.ThrowIfNull(info);
        info.Validate();
        return (long)info.Width * info.Height <= Array.MaxLength / info.PixelBytes
            ? info.RowBytes * info.Height
            : throw new OmkException($"a picture of {info.Width}×{info.Height} pixels is too large to hold in memory at once");
    }

    private sealed class MemoryReader(Picture picture) : PictureReader(picture.Info)
    {
        private int _position;

        public override void ReadRows(Span<byte> rows)
        {
            picture.Samples.Span.Slice(_position, rows.Length).CopyTo(rows);
            _position += rows.Length;
        }

        public override Picture ReadAll() => picture;

        internal override Picture ReadAll(MemoryBudget memory) => picture;

        internal override PictureReader OpenAgain() => picture.OpenReader();
    }
}
