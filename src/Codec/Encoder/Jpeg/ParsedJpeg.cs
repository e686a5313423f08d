using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>A JPEG in memory, and what its segments say. Its bytes may go on after its end marker.</summary>
internal sealed class ParsedJpeg
{
    private readonly ByteSource _source;

    /// <exception cref="OmkException">The segments are damaged, or are not read.</exception>
    public ParsedJpeg(ArraySegment<byte> bytes, ReadOptions options)
    {
        if (!bytes.AsSpan().StartsWith(JpegReader.Signature))
            throw new OmkException("not a JPEG file");
        (Bytes, _source) = (bytes, JpegReader.SourceOf(bytes, options.Memory));
        File = new JpegSegments(_source, options);
    }

    public ArraySegment<byte> Bytes { get; }

    public JpegSegments File { get; }

    /// <summary>The picture as it is stored, with its metadata and attachments.</summary>
    public PictureInfo Describe(Action<Loss>? warn) => JpegReader.DescribeWhole(File, _source, warn);

    /// <summary>A reader at the start of each scan, whose places are those in the array behind <see cref="Bytes"/>.</summary>
    public ScanReader[] OpenScans() => [.. File.Scans.Select(scan => new ScanReader(
        File.Frame, scan, new ScanBits(Bytes.Array!, Bytes.Offset + (int)scan.Start, Bytes.Offset + (int)scan.End, _source)))];
}
