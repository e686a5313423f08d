using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Bmp;

internal enum BmpCompression
{
    None,
    RunsOf8,
    RunsOf4,
    BitFields,
    AlphaBitFields = 6,
}

/// <summary>The headers, masks and palette of a BMP file, in any of their versions. Each version extends the last.</summary>
internal sealed class BmpHeader
{
    public const int FileHeaderBytes = 14, InfoBytes = 40, Version5Bytes = 124;

    /// <summary>Colour space types: 'MBED' and 'sRGB'.</summary>
    public const int EmbeddedProfile = 0x4D424544, Srgb = 0x73524742;

    /// <summary>Those of primaries and gammas in the header, and 'LINK'.</summary>
    private const int Calibrated = 0, LinkedProfile = 0x4C494E4B;

    private const int CoreBytes = 12, WithAlphaMaskBytes = 56, Os2Bytes = 64, Version4Bytes = 108;

    private readonly ByteSource _source;
    private readonly long _size;

    public BmpHeader(ByteSource source, ReadOptions options)
    {
        _source = source;
        source.Position = FileHeaderBytes - 4;
        (DataStart, _size) = (source.ReadUInt32(), source.ReadUInt32());
        (long width, long height) = _size == CoreBytes ? (source.ReadUInt16(), source.ReadUInt16()) : (Field(4), Field(8));
        (Width, Height) = options.CheckSize(width, Math.Abs(height));
        TopDown = height < 0;
        source.Skip(2);
        (Bits, Compression) = (source.ReadUInt16(), (BmpCompression)Field(16));
        CheckCompression();
    }

    public int Width { get; }

    public int Height { get; }

    public bool TopDown { get; }

    public int Bits { get; }

    public BmpCompression Compression { get; }

    public long DataStart { get; }

    public bool HasRuns => Compression is BmpCompression.RunsOf8 or BmpCompression.RunsOf4;

    /// <summary>A header's size tells its version.</summary>
    private static ReadOnlySpan<byte> Sizes =>
        [CoreBytes, 16, InfoBytes, 52, WithAlphaMaskBytes, Os2Bytes, Version4Bytes, Version5Bytes];

    public static bool Starts(ReadOnlySpan<byte> head) =>
        head.StartsWith("BM"u8) && head.Length > FileHeaderBytes
        && head[FileHeaderBytes..] is [var size, 0, 0, 0, ..] && Sizes.Contains(size);

    /// <summary>Rows are padded to four bytes.</summary>
    public static int Stride(int width, int bits) => (Samples.PackedBytes(width, bits) + 3) & ~3;

    public Palette ReadPalette()
    {
        (int entryBytes, int used) = (_size == CoreBytes ? 3 : 4, Field(32));
        _source.Position = FileHeaderBytes + _size;
        long count = Math.Min(used > 0 ? Math.Min(used, 1 << Bits) : 1 << Bits, (DataStart - _source.Position) / entryBytes);
        if (count < 1)
            throw _source.Damaged("it has no palette");
        var palette = new Palette();
        for (int i = 0; i < count; i++)
        {
            long colour = _source.ReadNumber(entryBytes);
            palette.SetColour(i, (byte)(colour >> 16), (byte)(colour >> 8), (byte)colour);
        }
        return palette;
    }

    /// <summary>Without masks, the spare bits of a pixel are not alpha.</summary>
    public BitFields ReadFields()
    {
        if (Compression == BmpCompression.None)
            return new BitFields(Bits / 8, BitFields.DefaultMasks(Bits / 8));
        _source.Position = FileHeaderBytes + InfoBytes;
        uint[] masks = [(uint)_source.ReadUInt32(), (uint)_source.ReadUInt32(), (uint)_source.ReadUInt32()];
        bool hasFourMasks = _size >= WithAlphaMaskBytes || Compression == BmpCompression.AlphaBitFields;
        if (hasFourMasks && _source.ReadUInt32() is > 0 and var alpha)
            masks = [.. masks, (uint)alpha];
        if (!masks.All(mask => BitFields.IsRun(mask) && (long)mask >> Bits == 0))
            throw _source.Damaged("its colour masks are not valid");
        return new BitFields(Bits / 8, masks);
    }

    public PictureMetadata ReadMetadata(Action<Loss>? warn)
    {
        var metadata = new PictureMetadata { Resolution = Resolution.Encode(Field(24), Field(28), metresInUnit: 1) };
        int space = _size >= Version4Bytes ? Field(56) : Srgb;
        if (space == Calibrated)
            return WithCalibration(metadata);
        if (space == LinkedProfile)
            warn?.Invoke(new("a link to an ICC profile in another file was dropped; colours may look different", "icc"));
        if (_size != Version5Bytes || space != EmbeddedProfile)
            return metadata;
        (int offset, int length) = (Field(112), Field(116));
        _source.Position = FileHeaderBytes + (long)offset;
        return metadata with { IccProfile = _source.ReadMetadata(length) };
    }

    /// <summary>Most files leave these zero. The others give each primary as XYZ, or as chromaticities with no white.</summary>
    private PictureMetadata WithCalibration(PictureMetadata metadata)
    {
        const double One = 1 << 30, GammaOne = 1 << 16;
        double[] xyz = [.. Enumerable.Range(0, 9).Select(i => Field(60 + 4 * i) / One)];
        double Sum(int primary) => xyz[3 * primary] + xyz[3 * primary + 1] + xyz[3 * primary + 2];
        if (!Enumerable.Range(0, 3).All(primary => Sum(primary) > 0.01))
            return metadata;
        double total = xyz.Sum(), gamma = Field(100) / GammaOne;
        double[] white = Enumerable.Range(0, 3).All(primary => Math.Abs(Sum(primary) - 1) < 0.01)
            ? [0.3127, 0.329]
            : [(xyz[0] + xyz[3] + xyz[6]) / total, (xyz[1] + xyz[4] + xyz[7]) / total];
        IEnumerable<double> primaries = Enumerable.Range(0, 6).Select(i => xyz[i / 2 * 3 + i % 2] / Sum(i / 2));

        // Writers differ on whether the gamma is 2.2 or its inverse.
        return metadata with
        {
            Chromaticities = ExifColour.Numbers([.. white, .. primaries]),
            Gamma = gamma is > 0.1 and < 10 ? ExifColour.Numbers([Math.Min(gamma, 1 / gamma)]) : default,
        };
    }

    /// <summary>The four bytes at an offset in the header; 0 if this version stops short of them.</summary>
    private int Field(int offset)
    {
        if (offset >= _size)
            return 0;
        _source.Position = FileHeaderBytes + offset;
        return (int)_source.ReadUInt32();
    }

    private void CheckCompression()
    {
        if (!Enum.IsDefined(Compression) || (_size == Os2Bytes && Compression == BmpCompression.BitFields))
            throw _source.Unsupported("embedded JPEG or PNG, CMYK or OS/2 compression");
        if (Bits == 64)
            throw _source.Unsupported("64 bits a pixel");
        bool valid = Compression switch
        {
            BmpCompression.None => Bits is 1 or 2 or 4 or 8 or 16 or 24 or 32,
            BmpCompression.RunsOf8 => Bits == 8,
            BmpCompression.RunsOf4 => Bits == 4,
            _ => Bits is 16 or 24 or 32,
        };
        if (!valid || DataStart < FileHeaderBytes + _size)
            throw _source.Damaged("its header is not valid");
    }
}
