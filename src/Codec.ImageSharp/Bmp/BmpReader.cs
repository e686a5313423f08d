using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Bmp;

/// <summary>Reads BMP row by row.</summary>
internal sealed class BmpReader(ByteSource source, PictureInfo info, BmpHeader header, BitFields? fields) : RowReader(info)
{
    private readonly Palette? _palette = fields is null ? header.ReadPalette() : null;
    private readonly BmpRuns? _runs = header.HasRuns ? new BmpRuns(source, header) : null;
    private readonly byte[] _stored = new byte[Samples.PackedBytes(info.Width, header.Bits)];
    private readonly byte[] _indices = new byte[info.Width];

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var header = new BmpHeader(source, options);
        source.Position = header.DataStart;

        // The last row's padding is often left out.
        long lastRow = (header.Height - 1L) * BmpHeader.Stride(header.Width, header.Bits);
        if (!header.HasRuns)
            source.Require(lastRow + Samples.PackedBytes(header.Width, header.Bits));
        BitFields? fields = header.Bits > 8 ? header.ReadFields() : null;
        if (header.Bits == 32 && fields?.Channels == 3 && options.Warn is { } warn && UsesSpareByte(source, header, fields))
            warn(BitFields.LostSpareByte);
        var info = new PictureInfo(header.Width, header.Height, fields?.Channels ?? 3, fields?.BitDepth ?? 8);
        return new BmpReader(source, info with { Metadata = header.ReadMetadata(options.Warn) }, header, fields);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        int storedRow = header.TopDown ? y : Info.Height - 1 - y;
        if (_runs is not null)
        {
            _runs.Read(storedRow, _indices);
        }
        else
        {
            source.Position = header.DataStart + (long)storedRow * BmpHeader.Stride(Info.Width, header.Bits);
            source.Read(_stored);
            if (fields is null)
                Samples.Unpack(_stored, header.Bits, _indices);
        }
        fields?.Expand(_stored, row);
        _palette?.Expand(_indices, row, Info.Channels);
    }

    private static bool UsesSpareByte(ByteSource source, BmpHeader header, BitFields fields)
    {
        source.Position = header.DataStart;
        return fields.UsesSpareByte(Enumerable.Range(0, header.Height).Select(_ => source.ReadBytes(4L * header.Width)));
    }
}
