using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Jpeg;

/// <summary>Reads sequential and progressive JPEG, with the compressed bytes and two rows of units in memory.</summary>
internal static class JpegReader
{
    /// <summary>How every JPEG file starts.</summary>
    public static ReadOnlySpan<byte> Signature => [0xFF, 0xD8, 0xFF];

    public static ByteSource SourceOf(ArraySegment<byte> jpeg, MemoryBudget memory) =>
        new(new MemoryStream(jpeg.Array!, jpeg.Offset, jpeg.Count), "JPEG") { Memory = memory };

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var file = new JpegSegments(source, options);

        // A trial reading, so that a file that was cut short is refused before most of it has been encoded.
        if (file.LacksEnd)
            _ = UnitRows(file, source).Count();
        return Pixels(DescribeWhole(file, source, options.Warn), file, IsLumaChroma(file), source);
    }

    /// <summary>Opens a JPEG stream inside a TIFF file, whose own tags say what its components, the channels, mean.</summary>
    public static PictureReader OpenEmbedded(ByteSource source, ReadOptions options, bool isLumaChroma)
    {
        var file = new JpegSegments(source, options with { AnyComponents = true });
        return Pixels(InfoOf(file.Frame) with { Channels = file.Frame.Components.Length }, file, isLumaChroma, source);
    }

    /// <summary>The picture as it is stored, with its metadata.</summary>
    public static PictureInfo Describe(JpegSegments file, Action<Loss>? warn)
    {
        PictureMetadata metadata = file.Metadata.Finish(warn);
        if (file.Frame.Components.Length == 4)
            IccProfiles.CheckPlainCmyk(metadata);
        return InfoOf(file.Frame) with { Metadata = metadata };
    }

    /// <summary>The same, with the attachments that follow the picture in <paramref name="source"/>.</summary>
    public static PictureInfo DescribeWhole(JpegSegments file, ByteSource source, Action<Loss>? warn)
    {
        PictureInfo info = Describe(file, warn);
        long index = file.Remarks.Where(remark => remark.Marker == JpegMarker.App2)
            .Select(remark => Mpf.OriginIn(source, remark.Start, remark.End)).FirstOrDefault(origin => origin > 0);
        return info with { Metadata = Trailer.From(source, file.End, info.Metadata, index) };
    }

    /// <summary>Each row of units in turn, in the same memory.</summary>
    public static IEnumerable<JpegBand> UnitRows(JpegSegments file, ByteSource source)
    {
        long bytes = file.Scans.Sum(scan => scan.End - scan.Start) + 4L * JpegFrame.BlockLength * file.Frame.BlocksInUnitRow;
        using MemoryLease held = source.Memory.Take(bytes, "the JPEG's scans");
        ScanReader[] scans = ScansOf(file, source);
        var band = JpegBand.Blank(file.Frame, 0, 1);
        for (int row = 0; row < file.Frame.UnitsDown; row++)
        {
            band = band with { Top = row, Bottom = row + 1 };
            foreach (ScanReader scan in scans)
                scan.Read(band);
            yield return band;
            band.Clear();
        }
    }

    /// <summary>JPEG itself does not say. These are libjpeg's rules, which every viewer follows.</summary>
    public static bool IsLumaChroma(JpegSegments file) => file.Frame.Components switch
    {
        { Length: 3 } when file.Metadata.IsJfif => true,
        _ when file.Metadata.AdobeTransform is int transform => transform != 0,
        [{ Id: 'R' }, { Id: 'G' }, { Id: 'B' }] => false,
        var components => components.Length == 3,
    };

    private static PictureInfo InfoOf(JpegFrame frame) => new(frame.Width, frame.Height, Math.Min(frame.Components.Length, 3));

    private static JpegPixels Pixels(PictureInfo info, JpegSegments file, bool isLumaChroma, ByteSource source) =>
        new(info, file.Frame, isLumaChroma, UnitRows(file, source), new(0, 0, info.Width, info.Height));

    private static ScanReader[] ScansOf(JpegSegments file, ByteSource source) => [.. file.Scans.Select(scan =>
    {
        source.Position = scan.Start;
        byte[] data = source.ReadBytes(scan.End - scan.Start);
        return new ScanReader(file.Frame, scan, new ScanBits(data, 0, data.Length, source));
    })];
}
