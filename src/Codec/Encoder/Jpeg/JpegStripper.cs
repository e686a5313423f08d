using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Metadata;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>Makes a JPEG with the same scans, and with no metadata but its colours, resolution and orientation.</summary>
internal static class JpegStripper
{
    public static ArraySegment<byte> Strip(ParsedJpeg jpeg, PictureMetadata metadata)
    {
        JpegSegments file = jpeg.File;
        var orientation = Orientation.Of(metadata);
        var turn = TiffField.Of(TiffTag.Orientation, TiffType.Short, orientation.Tag);
        var kept = new PictureMetadata
        {
            IccProfile = metadata.IccProfile,
            Resolution = metadata.Resolution,
            Exif = orientation.IsUpright ? [] : TiffField.ToFile([turn]),
        };

        // JFIF's segment gives the resolution, but also says that three components are luma and chroma.
        bool suitsJfif = file.Frame.Components.Length switch { 1 => true, 3 => JpegReader.IsLumaChroma(file), _ => false };
        bool hasJfif = file.Metadata.IsJfif || (suitsJfif && !kept.Resolution.IsEmpty);
        using var stripped = new MemoryStream((int)file.End);
        stripped.Write(jpeg.Bytes[..2]);
        foreach ((JpegMarker marker, byte[] body) in JpegMetadata.ToSegments(kept, _ => { }).Skip(hasJfif ? 0 : 1))
        {
            int length = body.Length + 2;
            stripped.Write([(byte)JpegMarker.Fill, (byte)marker, (byte)(length >> 8), (byte)length, .. body]);
        }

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
