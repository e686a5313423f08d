namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>A picture's segments: its bytes up to the end marker, less those that its blocks need.</summary>
/// <param name="Bytes">The bytes, in which each scan's data is missing at the scan's start.</param>
/// <param name="File">What they say.</param>
/// <param name="Layout">The bands that fill the scans.</param>
internal sealed record Skeleton(ArraySegment<byte> Bytes, JpegSegments File, BandLayout Layout);

/// <summary>Puts a JPEG together from its segments and bands. The first scan goes out as it grows, and the rest wait.</summary>
internal static class JpegRebuilder
{
    /// <param name="room">The most bytes that the picture can have.</param>
    public static void Rebuild(
        Skeleton skeleton, IEnumerable<(JpegBand Band, byte[] Quirks)> bands, long room, Action<ReadOnlySpan<byte>> write)
    {
        List<JpegScan> scans = skeleton.File.Scans;
        ScanWriter[] writers = [.. scans.Select(scan => new ScanWriter(skeleton.File.Frame, scan, new ScanOutput(room)))];
        write(skeleton.Bytes[..(int)scans[0].Start]);
        foreach ((JpegBand band, byte[] chunk) in bands)
        {
            var quirks = new QuirkReader(chunk);
            long waiting = 0;
            foreach (ScanWriter writer in writers)
            {
                writer.Write(band, quirks);
                if ((waiting += writer.Output.Length) > room)
                    throw ScanOutput.Unwritable();
            }

            write(writers[0].Output.Take());
        }

        for (int i = 0; i < scans.Count; i++)
        {
            write(writers[i].Output.Take());
            write(skeleton.Bytes[(int)scans[i].Start..(i + 1 < scans.Count ? (int)scans[i + 1].Start : skeleton.Bytes.Count)]);
        }
    }
}
