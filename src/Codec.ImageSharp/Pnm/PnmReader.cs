using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Pnm;

/// <summary>Reads PBM, PGM, PPM and PAM row by row. Samples are scaled to fill 8 or 16 bits.</summary>
internal sealed class PnmReader(ByteSource source, PnmHeader header, ReadOptions options) : RowReader(header.Info)
{
    private const string Several = "a PNM file of several images";

    private byte[]? _packed;

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var header = PnmHeader.Read(source, options);
        PictureInfo info = header.Info;
        long leastRowBytes = header.IsText ? info.Width * info.Channels
            : header.IsBitmap ? Samples.PackedBytes(info.Width, 1) : info.RowBytes;
        long start = source.Position;
        source.Skip(leastRowBytes * info.Height);
        if (!header.IsText)
            options.CheckSingleImage(AnotherFollows(source), Several);
        source.Position = start;
        return new PnmReader(source, header, options);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        if (header.IsBitmap)
            ReadBits(row);
        else if (header.IsText)
            ReadText(row);
        else
            ReadBinary(row);
        if (header.IsText && y == Info.Height - 1)
            options.CheckSingleImage(AnotherFollows(source), Several);
    }

    private static bool AnotherFollows(ByteSource source) =>
        PnmHeader.Starts(source.ReadBytes(Math.Min(source.Remaining, 16)).AsSpan().TrimStart(" \t\r\n"u8));

    private void ReadBits(Span<byte> row)
    {
        if (header.IsText)
        {
            foreach (ref byte sample in row)
                sample = (byte)(PnmHeader.ReadVisible(source) - '0');
        }
        else
        {
            source.Read(_packed ??= new byte[Samples.PackedBytes(row.Length, 1)]);
            Samples.Unpack(_packed, 1, row);
        }
        foreach (ref byte sample in row)
            sample = (byte)(byte.MaxValue - Scale(sample));
    }

    private void ReadText(Span<byte> row)
    {
        for (int i = 0; i < Info.Width * Info.Channels; i++)
            Samples.Set(row, i, Info.BitDepth, Scale(PnmHeader.ReadNumber(source)));
    }

    private void ReadBinary(Span<byte> row)
    {
        source.Read(row);
        if (Info.BitDepth == 16)
            Samples.Reorder(row, bigEndian: true);
        if (header.Maximum == Info.MaxSample)
            return;
        for (int i = 0; i < Info.Width * Info.Channels; i++)
            Samples.Set(row, i, Info.BitDepth, Scale(Samples.Get(row, i, Info.BitDepth)));
    }

    private int Scale(long sample) => sample <= header.Maximum
        ? Samples.Rescale(sample, header.Maximum, Info.MaxSample)
        : throw source.Damaged($"a sample is over the header's maximum of {header.Maximum}");
}
