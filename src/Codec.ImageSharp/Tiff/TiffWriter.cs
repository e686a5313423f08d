using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.ImageSharp.Tiff;

/// <summary>Writes baseline TIFF. It is not compressed, so every offset is known beforehand and rows stream to a pipe.</summary>
internal static class TiffWriter
{
    private static readonly Capacity Holds = new("TIFF")
    {
        Alpha = true,
        Deep = true,
        Profile = true,
        Primaries = true,
        Resolution = true,
        ExifAndXmp = true,
        Photoshop = true,
    };

    public static void Write(PictureReader source, Stream output, Action<Loss> warn)
    {
        source = Holds.Fit(source, warn);
        PictureInfo info = source.Info;
        List<TiffField> fields = [.. LayoutFields(info), .. TiffMetadata.ToFields(info.Metadata, warn)];
        if (Previews.HasThumbnail(info.Metadata.Exif))
            warn(new("TIFF cannot hold EXIF's thumbnail; dropped", "thumbnail"));
        ReadOnlyMemory<byte> exif = Previews.WithoutThumbnail(info.Metadata.Exif);
        bool bigEndian = Exif.IsBigEndian(exif);
        byte[] Start(long dataStart) => TiffField.ToFile([.. fields, .. StripFields(info, dataStart)], bigEndian, exif.Span);

        // The directory's length does not depend on the offsets in it.
        int dataStart = Start(0).Length;
        if (dataStart + (long)info.RowBytes * info.Height > uint.MaxValue)
            throw new OmkException("TIFF holds at most 4 GB; write PNG");
        output.Write(Start(dataStart));
        RawRows.Copy(source, output, bigEndian);
    }

    private static IEnumerable<TiffField> LayoutFields(PictureInfo info)
    {
        TiffPhotometric photometric = info.ColourChannels == 1 ? TiffPhotometric.BlackIsZero : TiffPhotometric.Rgb;
        yield return TiffField.Of(TiffTag.Width, TiffType.Long, info.Width);
        yield return TiffField.Of(TiffTag.Height, TiffType.Long, info.Height);
        yield return TiffField.Of(TiffTag.BitsPerSample, TiffType.Short, [.. Enumerable.Repeat(info.BitDepth, info.Channels)]);
        yield return TiffField.Of(TiffTag.Compression, TiffType.Short, (int)TiffCompression.None);
        yield return TiffField.Of(TiffTag.Photometric, TiffType.Short, (int)photometric);
        yield return TiffField.Of(TiffTag.SamplesPerPixel, TiffType.Short, info.Channels);
        if (info.HasAlpha)
            yield return TiffField.Of(TiffTag.ExtraSamples, TiffType.Short, TiffPixels.StraightAlpha);
    }

    private static IEnumerable<TiffField> StripFields(PictureInfo info, long dataStart)
    {
        int rows = RawRows.RowsPerBatch(info);
        long[] tops = [.. Enumerable.Range(0, (info.Height + rows - 1) / rows).Select(strip => (long)strip * rows)];
        yield return TiffField.Of(TiffTag.RowsPerStrip, TiffType.Long, rows);
        yield return TiffField.Of(TiffTag.StripOffsets, TiffType.Long, [.. tops.Select(top => dataStart + top * info.RowBytes)]);
        yield return TiffField.Of(
            TiffTag.StripByteCounts, TiffType.Long, [.. tops.Select(top => Math.Min(rows, info.Height - top) * info.RowBytes)]);
    }
}
