using OmegaK.Codec.Container;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Writes the fields of a repacked file. <see cref="RepackedReader"/> is its inverse.</summary>
internal sealed class RepackedWriter
{
    private readonly CheckedWriter _writer;
    private int _place;

    /// <param name="upright">The picture as it is shown. Its metadata stays in the JPEG's own bytes.</param>
    public RepackedWriter(Stream stream, PictureInfo upright, RepackedJpeg jpeg, IReadOnlyList<AttachmentLabel> attachments)
    {
        _writer = new CheckedWriter(stream);
        new FileHeader(upright, Limits.TileUnit, []) { Features = Features.Jpeg }.With(attachments).Write(_writer);
        jpeg.Write(_writer);
        Check();
    }

    public long Length => _writer.Position;

    public void WriteStored(ReadOnlySpan<byte> jpeg)
    {
        _writer.Bytes(jpeg);
        Check();
    }

    public void WriteParts(IEnumerable<Part> parts)
    {
        foreach (Part part in parts)
        {
            _writer.Number(4 * part.Length + (int)part.Kind);
            if (part.Kind is PartKind.Deflated or PartKind.Modelled)
                _writer.Number(part.Stored.Length);
            if (part.Picture is var (segments, bands))
                WritePicture(segments, bands);
            else
                WriteStored(part.Stored);
        }

        _writer.Number(0);
    }

    public void WritePicture(IEnumerable<Part> segments, IReadOnlyList<CodedBand> bands)
    {
        WriteParts(segments);
        _writer.Number(bands.Count);
        Check();
        foreach (CodedBand band in bands)
        {
            _writer.Number(band.Coefficients.Length);
            _writer.Number(band.Quirks.Length);
            _writer.Bytes(band.Coefficients);
            WriteStored(band.Quirks);
        }
    }

    private void Check() => _writer.Checksum(++_place);
}
