using System.Buffers.Binary;
using System.Text;
using static OmegaK.Codec.Metadata.JpegMetadata;

namespace OmegaK.Codec.Metadata;

/// <summary>Metadata as the start of a JPEG file. <see cref="JpegMetadata"/> is its inverse.</summary>
internal static class JpegHeader
{
    private const int MarkerBytes = 2, SegmentStart = 4;

    private static int ProfilePartBytes => Extra.MaxSegmentBytes - ProfilePrefix.Length - 2;

    /// <summary>Drops what is too long for the segments that would hold it.</summary>
    private static PictureMetadata Fit(PictureMetadata metadata, Action<Loss> warn)
    {
        if (metadata.IccProfile.Length > byte.MaxValue * ProfilePartBytes)
        {
            warn(new("JPEG cannot hold an ICC profile this large; colours may look different", "icc"));
            metadata = metadata with { IccProfile = default };
        }

        PictureMetadata fitted = metadata with
        {
            Exif = Fits(Exif.Prefix, metadata.Exif) ? metadata.Exif : default,
            Xmp = Fits(XmpPrefix, metadata.Xmp) ? metadata.Xmp : default,
            Extras = [.. metadata.Extras.Where(extra => extra.Kind switch
            {
                ExtraKind.XmpExtension => Fits(XmpPrefix, metadata.Xmp),
                ExtraKind.XmpPacket => Fits(XmpPrefix, extra.Body),
                _ => true,
            })],
        };
        Inventory.Report(metadata, fitted, what => $"JPEG cannot hold {what} of over 64 kB; dropped", warn);
        return fitted;
    }

    /// <summary>The start marker and the segments, with the offsets of the attachments that will follow the picture.</summary>
    /// <param name="codedBytes">The bytes of the rest of the picture, up to and with its end marker.</param>
    public static byte[] Write(PictureMetadata metadata, long codedBytes, Action<Loss> warn)
    {
        // XMP may give the picture's length, and so change it by a digit.
        List<(JpegMarker Marker, byte[] Body)> segments = [];
        for (long length = 0, given = -1; given < length; length = LengthOf(segments) + codedBytes)
        {
            given = Math.Max(length, 1);
            metadata = Fit(metadata.Attachments.Count == 0 ? metadata : Announcements.WithMainLength(metadata, given), warn);
            segments = [.. Segments(metadata)];
        }

        using var header = new MemoryStream();
        header.Write([(byte)JpegMarker.Fill, (byte)JpegMarker.Start]);
        foreach ((JpegMarker marker, byte[] body) in segments)
        {
            if (marker == JpegMarker.App2 && body.AsSpan().StartsWith(Mpf.Prefix))
                Mpf.Mend(body, header.Length + SegmentStart, LengthOf(segments) + codedBytes, metadata.Attachments);
            WriteSegment(header, marker, body);
        }

        return header.ToArray();
    }

    public static void WriteSegment(Stream output, JpegMarker marker, byte[] body)
    {
        int length = body.Length + 2;
        output.Write([(byte)JpegMarker.Fill, (byte)marker, (byte)(length >> 8), (byte)length]);
        output.Write(body);
    }

    private static long LengthOf(List<(JpegMarker Marker, byte[] Body)> segments) =>
        MarkerBytes + segments.Sum(segment => (long)SegmentStart + segment.Body.Length);

    private static bool Fits(ReadOnlySpan<byte> prefix, ReadOnlyMemory<byte> content) =>
        prefix.Length + content.Length <= Extra.MaxSegmentBytes;

    /// <summary>The segments of metadata that fits them. The first is JFIF's.</summary>
    public static IEnumerable<(JpegMarker, byte[])> Segments(PictureMetadata metadata)
    {
        IEnumerable<Extra> Of(ExtraKind kind) => metadata.Extras.Where(extra => extra.Kind == kind);
        IEnumerable<(JpegMarker, byte[])> Carried(Func<Extra, bool> wanted) => Of(ExtraKind.JpegSegment).Where(wanted)
            .Select(extra => (JpegMarker.App0 + (byte)(extra.Application ?? 0), extra.Body.ToArray()));
        static bool ContinuesExif(Extra extra) => extra.IsSegment(1, Exif.Prefix);

        byte[][] profile = [.. metadata.IccProfile.ToArray().Chunk(ProfilePartBytes)];
        byte count = (byte)profile.Length;
        return
        [
            (JpegMarker.App0, Jfif(Resolution.Of(metadata) ?? new(1, 1, IsMetric: false))),
            .. Carried(extra => extra.Application == 0),
            .. Split(JpegMarker.App1, Exif.Prefix, metadata.Exif),
            .. Carried(ContinuesExif),
            .. Split(JpegMarker.App1, XmpPrefix, metadata.Xmp),
            .. Of(ExtraKind.XmpPacket).SelectMany(packet => Split(JpegMarker.App1, XmpPrefix, packet.Body)),
            .. Of(ExtraKind.XmpExtension).SelectMany(ExtensionParts),
            .. profile.SelectMany((part, i) => Split(JpegMarker.App2, [.. ProfilePrefix, (byte)(i + 1), count], part)),
            .. Carried(extra => extra.Application != 0 && !ContinuesExif(extra)),
            .. Split(JpegMarker.App13, PhotoshopPrefix, metadata.Photoshop),
            .. Of(ExtraKind.Comment).SelectMany(comment => Split(JpegMarker.Comment, [], comment.Body)),
        ];
    }

    private static IEnumerable<(JpegMarker, byte[])> Split(
        JpegMarker marker, ReadOnlySpan<byte> prefix, ReadOnlyMemory<byte> content)
    {
        byte[] start = [.. prefix];
        return content.ToArray().Chunk(Extra.MaxSegmentBytes - start.Length)
            .Select(part => (marker, (byte[])[.. start, .. part]));
    }

    private static IEnumerable<(JpegMarker, byte[])> ExtensionParts(Extra extension)
    {
        int most = Extra.MaxSegmentBytes - ExtensionPrefix.Length - ExtensionFields;
        foreach ((int index, byte[] part) in extension.Body.ToArray().Chunk(most).Index())
        {
            byte[] fields = new byte[8];
            BinaryPrimitives.WriteInt64BigEndian(fields, (long)extension.Body.Length << 32 | (uint)(index * most));
            yield return (JpegMarker.App1, [.. ExtensionPrefix, .. Encoding.ASCII.GetBytes(extension.Name), .. fields, .. part]);
        }
    }

    private static byte[] Jfif(Resolution resolution)
    {
        (double across, double down) = resolution.PerInch();
        (int x, int y) = (Density(across), Density(down));
        byte unit = resolution.IsMetric ? (byte)1 : (byte)0;
        return [.. JfifPrefix, 1, 2, unit, (byte)(x >> 8), (byte)x, (byte)(y >> 8), (byte)y, 0, 0];

        static int Density(double value) => (int)Math.Clamp(Math.Round(value), 1, ushort.MaxValue);
    }
}
