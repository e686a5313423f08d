using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Tiff;

/// <summary>Reads TIFF and BigTIFF, with one band of strips or tiles in memory.</summary>
internal sealed class TiffReader(ByteSource source, TiffLayout layout, TiffDecompressor decompressor, TiffPixels pixels)
    : RowReader(pixels.Info)
{
    /// <summary>The subfile types of a thumbnail or pyramid level, and of a mask. Neither is a page.</summary>
    private const int Reduced = 1, Mask = 4;

    /// <summary>More than any pyramid has levels; it also ends a chain that loops.</summary>
    private const int MaxDirectories = 64;

    private readonly ushort[] _samples = new ushort[layout.Width * layout.SamplesPerPixel];
    private readonly byte[][] _band = new byte[layout.Planes * layout.TilesAcross][];

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var directory = TiffDirectory.ReadFirst(source);
        if (IsCameraRaw(directory))
            throw FileKind.NotRead(FileKind.CameraRaw);
        CheckOtherImages(directory, options);

        var layout = new TiffLayout(directory, source, options);
        var decompressor = new TiffDecompressor(directory, layout, source);
        long longest = 0;
        for (int band = 0; band < layout.TilesDown; band++)
        {
            for (int i = 0; i < layout.Planes * layout.TilesAcross; i++)
            {
                long length = layout.Seek(i % layout.Planes, band, i / layout.Planes);
                decompressor.CheckLength(length, layout.RowsIn(band));
                longest = Math.Max(longest, length);
            }
        }
        source.Memory.Take(layout.BandBytes + (decompressor.IsStored ? 0 : longest), "a band of the TIFF's pixels");
        return new TiffReader(source, layout, decompressor, new TiffPixels(directory, layout, source, options));
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        (int band, int rowInBand) = Math.DivRem(y, layout.TileHeight);
        for (int i = 0; i < _band.Length; i++)
        {
            (int column, int plane) = Math.DivRem(i, layout.Planes);
            if (rowInBand == 0)
            {
                _band[i] = [];
                _band[i] = decompressor.Read(layout.Seek(plane, band, column), layout.RowsIn(band));
            }
            Scatter(_band[i].AsSpan(rowInBand * layout.TileRowBytes, layout.TileRowBytes), plane, column * layout.TileWidth);
        }
        pixels.Expand(_samples, row);
    }

    /// <summary>A raw file's first image is a preview, which must not pass for the photo.</summary>
    private static bool IsCameraRaw(TiffDirectory directory) =>
        directory.Has(TiffTag.DngVersion) || directory.Has(TiffTag.CfaPattern)
        || (TiffPhotometric)directory.Number(TiffTag.Photometric, 0) is TiffPhotometric.Mosaic or TiffPhotometric.LinearRaw
        || (directory.Has(TiffTag.SubDirectories)
            && ((directory.Number(TiffTag.SubfileType, 0) & Reduced) != 0 || !directory.Has(TiffTag.Width)));

    private static void CheckOtherImages(TiffDirectory first, ReadOptions options)
    {
        List<long> types = first.Has(TiffTag.SubDirectories) ? [Reduced] : [];
        try
        {
            TiffDirectory? directory = first;
            for (int i = 0; i < MaxDirectories && (directory = directory?.Next()) is not null; i++)
            {
                long type = directory.Has(TiffTag.Width) ? directory.Number(TiffTag.SubfileType, 0) & (Reduced | Mask) : Reduced;
                types.Add(type);
                if (type == 0)
                    break;
            }
        }
        // What follows the first page need not be sound, if only that is wanted.
        catch (OmkException) when (options.FirstFrame)
        {
            types.Add(0);
        }

        options.CheckSingleImage(types.Contains(0), "a TIFF file of several pages");
        if (types.Contains(Reduced))
            options.Warn?.Invoke(new("a thumbnail or other smaller copy of the picture was dropped", "thumbnail"));
        if (types.Contains(Mask))
            options.Warn?.Invoke(new("a mask of transparency was dropped", "mask"));
    }

    /// <summary>Puts one row of a segment in its place among the image's interleaved samples.</summary>
    private void Scatter(ReadOnlySpan<byte> packed, int plane, int left)
    {
        (int count, int step) = (Math.Min(layout.TileWidth, layout.Width - left) * layout.SamplesInPlane, layout.Planes);
        int firstPredicted = decompressor.HoldsDifferences ? layout.SamplesInPlane : count;
        Span<ushort> samples = _samples.AsSpan(left * layout.SamplesPerPixel + plane);
        for (int i = 0; i < count; i++)
        {
            int predicted = i < firstPredicted ? 0 : samples[i * step - layout.SamplesPerPixel];
            samples[i * step] = (ushort)((SampleAt(packed, i) + predicted) & ((1 << layout.Bits) - 1));
        }
    }

    /// <summary>The sample in the low bits, with perhaps others above it.</summary>
    private int SampleAt(ReadOnlySpan<byte> packed, int index)
    {
        if (layout.Bits == 8)
            return packed[index];
        if (layout.Bits == 16 && !source.BigEndian)
            return packed[2 * index] | packed[2 * index + 1] << 8;
        (int end, int value) = ((index + 1) * layout.Bits, 0);
        for (int at = index * layout.Bits / 8; at * 8 < end; at++)
            value = value << 8 | packed[at];
        return value >> (-end & 7);
    }
}
