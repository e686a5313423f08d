using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Metadata;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>Makes a JPEG with the same scans, and with no metadata but its colours, resolution and orientation.</summary>
internal static class JpegStripper
{
    public static ArraySegment<byte> Strip(ParsedJpeg jpeg, PictureInfo stored, Action<Loss>? warn)
    {
        JpegSegments file = jpeg.File;
        var orientation = Orientation.Of(stored.Metadata);
        var turn = TiffField.Of(TiffTag.Orientation, TiffType.Short, orientation.Tag);
        PictureMetadata kept = Stripping.Apply(stored, warn).Metadata with
        {
            Exif = orientation.IsUpright ? [] : TiffField.ToFile([turn]),
        };

        // Without a profile, EXIF is a JPEG file's only place for primaries and gamma.
        if (kept.IccProfile.IsEmpty && ExifColour.ToExif(kept) is [_, ..] colour)
            kept = kept with { Exif = TiffField.ToFile([turn, .. colour]) };

        // JFIF's segment gives the resolution, but also says that three components are luma and chroma.
        bool suitsJfif = file.Frame.Components.Length switch { 1 => true, 3 => JpegReader.IsLumaChroma(file), _ => false };
        bool hasJfif = file.Metadata.IsJfif || (suitsJfif && !kept.Resolution.IsEmpty);
        using var stripped = new MemoryStream((int)file.End);
        stripped.Write(jpeg.Bytes[..2]);
        foreach ((JpegMarker marker, byte[] body) in JpegHeader.Segments(kept).Skip(hasJfif ? 0 : 1))
            JpegHeader.WriteSegment(stripped, marker, body);
        int at = 2;
        foreach ((JpegMarker marker, long start, long end) in file.Remarks)
        {
            // Adobe's segment says what the components are.
            if (marker == JpegMarker.App14 && jpeg.Bytes.AsSpan((int)start + 4).StartsWith("Adobe"u8))
                continue;
            stripped.Write(jpeg.Bytes[at..(int)start]);
            at = (int)end;
        }

        stripped.Write(jpeg.Bytes[at..(int)file.End]);
        return new(stripped.GetBuffer(), 0, (int)stripped.Length);
    }
}
