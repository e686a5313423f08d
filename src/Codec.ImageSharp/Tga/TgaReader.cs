using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tga;

/// <summary>
/// Reads TGA whole: its runs cross rows, its rows mostly start at the bottom, and only its pixels show if it has alpha.
/// </summary>
internal sealed class TgaReader(PictureInfo info, TgaHeader header, byte[] pixels, BitFields fields, bool premultiplied)
    : RowReader(info)
{
    private const int LongestRun = 128;

    /// <summary>What version 2 says of the spare bits. Below these, they mean nothing.</summary>
    private const int StraightAlpha = 3, PremultipliedAlpha = 4;

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        TgaHeader header = TgaHeader.Parse(source.ReadBytes(TgaHeader.Length))
            ?? throw source.Damaged("its header is not valid");
        options.CheckSize(header.Width, header.Height);
        if ((long)header.Width * header.Height > Array.MaxLength / sizeof(int))
            throw source.Unsupported("over 2 GB of pixels");
        source.Position = header.MapStart;
        byte[] map = source.ReadBytes(header.MapLength * header.MapEntryBytes);
        int count = header.Width * header.Height;
        int mappedBytes = header.Kind == TgaKind.Indexed ? header.MapEntryBytes : 0;
        source.Require(header.HasRuns ? count / LongestRun * (1 + header.PixelBytes) : count * header.PixelBytes);
        source.Memory.Take((long)count * (header.PixelBytes + mappedBytes), "the TGA's pixels");
        byte[] pixels = new byte[count * header.PixelBytes];
        if (header.HasRuns)
            ReadRuns(source, pixels, header.PixelBytes);
        else
            source.Read(pixels);
        if (header.Kind == TgaKind.Indexed)
            pixels = LookUp(pixels, map, header, source);

        var notes = new TgaNotes(source, header, options.Warn);
        BitFields fields = FieldsOf(header, pixels, notes.AlphaKind);
        if (pixels.Length == 4L * count && fields.UsesSpareByte([pixels]))
            options.Warn?.Invoke(BitFields.LostSpareByte);
        var info = new PictureInfo(header.Width, header.Height, fields.Channels) { Metadata = notes.Metadata };
        return new TgaReader(info, header, pixels, fields, notes.AlphaKind == PremultipliedAlpha);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        int channels = Info.Channels;
        fields.Expand(pixels.AsSpan((header.TopDown ? y : Info.Height - 1 - y) * (pixels.Length / Info.Height)), row);
        if (header.RightToLeft)
            row.Reverse();
        for (; !row.IsEmpty && (header.RightToLeft || premultiplied); row = row[channels..])
        {
            if (header.RightToLeft)
                row[..channels].Reverse();
            for (int c = 0; premultiplied && Info.HasAlpha && c < channels - 1; c++)
                row[c] = (byte)Samples.Unpremultiply(row[c], row[channels - 1], byte.MaxValue);
        }
    }

    private static void ReadRuns(ByteSource source, byte[] pixels, int pixelBytes)
    {
        for (Span<byte> rest = pixels; !rest.IsEmpty;)
        {
            int code = source.ReadByte();
            Span<byte> run = rest[..Math.Min((code % LongestRun + 1) * pixelBytes, rest.Length)];
            int stored = code >= LongestRun ? pixelBytes : run.Length;
            source.Read(run[..stored]);
            for (int i = stored; i < run.Length; i++)
                run[i] = run[i - pixelBytes];
            rest = rest[run.Length..];
        }
    }

    private static byte[] LookUp(byte[] indices, byte[] map, TgaHeader header, ByteSource source)
    {
        int size = header.MapEntryBytes;
        byte[] pixels = new byte[indices.Length / header.PixelBytes * size];
        for (int i = 0; i < pixels.Length / size; i++)
        {
            int index = (header.Bits == 8 ? indices[i] : indices[2 * i] | indices[2 * i + 1] << 8) - header.FirstMapIndex;
            if (index < 0 || index >= header.MapLength)
                throw source.Damaged("a pixel lies outside its colour map");
            map.AsSpan(index * size, size).CopyTo(pixels.AsSpan(i * size));
        }
        return pixels;
    }

    private static BitFields FieldsOf(TgaHeader header, byte[] pixels, int? alphaKind)
    {
        int size = pixels.Length / (header.Width * header.Height);
        if (header.Kind == TgaKind.Grey)
            return new BitFields(size, size == 1 ? [0xFF] : [0xFF, 0xFF00]);

        // Writers are careless both ways, so undeclared alpha counts if any pixel has some, and one bit must also be declared.
        byte topMask = size == 2 ? (byte)0x80 : byte.MaxValue;
        bool anySet = size != 3 && Enumerable.Range(1, pixels.Length / size).Any(i => (pixels[i * size - 1] & topMask) != 0);
        bool hasAlpha = alphaKind is null or >= StraightAlpha
            && (size == 4 ? header.DeclaresAlpha || anySet : header.DeclaresAlpha && anySet);
        uint[] masks = BitFields.DefaultMasks(size);
        return new BitFields(size, hasAlpha ? [.. masks, (uint)topMask << (8 * (size - 1))] : masks);
    }
}
