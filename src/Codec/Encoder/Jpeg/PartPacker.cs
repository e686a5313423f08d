using System.IO.Compression;
using OmegaK.Codec.Container;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>Codes the bytes that are in no scan, in order: JPEGs among them are repacked, and the rest is compressed.</summary>
internal sealed class PartPacker(EncoderOptions options, Job job)
{
    private const int PieceBytes = 1 << 20;

    /// <summary>Each false start of a JPEG may cost a walk through the rest of the file.</summary>
    private int _falseStartsLeft = 64;

    /// <summary>The model takes about a microsecond a byte. This is enough for a camera's segments.</summary>
    private int _modelledLeft = options.Effort > 1 ? 96 << 10 : 0;

    private ByteModel? _model;

    /// <param name="depth">How many pictures this one lies within.</param>
    public IEnumerable<Part> Segments(PackedPicture picture, int depth = 0) => Parts(picture.Segments, searchFrom: 1, depth);

    public IEnumerable<Part> Trailer(ArraySegment<byte> trailer) => Parts(trailer, searchFrom: 0, depth: 0);

    private IEnumerable<Part> Parts(ArraySegment<byte> bytes, int searchFrom, int depth)
    {
        while (depth < Part.MaxDepth && _falseStartsLeft > 0
            && bytes.AsSpan(searchFrom).IndexOf(JpegReader.Signature) is >= 0 and int found)
        {
            int start = searchFrom + found;
            searchFrom = start + 1;
            if (TryPack(bytes[start..]) is not var (picture, length))
                continue;
            foreach (Part part in Pieces(bytes[..start]))
                yield return part;
            yield return new(PartKind.Picture, length, [], new([.. Segments(picture, depth + 1)], picture.Bands));
            (bytes, searchFrom) = (bytes[(start + length)..], 0);
        }

        foreach (Part part in Pieces(bytes))
            yield return part;
    }

    private (PackedPicture Picture, int Length)? TryPack(ArraySegment<byte> bytes)
    {
        if (bytes.Count < 4 || (JpegMarker)bytes[3] < JpegMarker.Baseline || (JpegMarker)bytes[3] == JpegMarker.Fill)
            return null;

        try
        {
            var jpeg = new ParsedJpeg(bytes[..Math.Min(bytes.Count, Part.MaxLength)], new ReadOptions { Memory = job.Memory });
            if (BandPacker.Pack(jpeg, options, jpeg.File.End, job, share: 0) is { } picture)
                return (picture, (int)jpeg.File.End);
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            // These were other bytes, which only start as a JPEG does.
        }

        _falseStartsLeft--;
        return null;
    }

    private IEnumerable<Part> Pieces(ArraySegment<byte> bytes)
    {
        for (int at = 0; at < bytes.Count; at += PieceBytes)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            yield return Compress(bytes.AsSpan(at, Math.Min(PieceBytes, bytes.Count - at)));
        }
    }

    private Part Compress(ReadOnlySpan<byte> bytes)
    {
        // The model cannot unlearn, so it is kept from long runs that DEFLATE finds to be noise.
        const int Short = 2048;
        bool fits = bytes.Length <= _modelledLeft;
        if (!fits || bytes.Length > Short)
        {
            byte[] deflated = RawDeflate.Compress(bytes, CompressionLevel.Optimal);
            if (!fits || deflated.Length > bytes.Length - bytes.Length / 32)
            {
                return deflated.Length + 3 < bytes.Length
                    ? new(PartKind.Deflated, bytes.Length, deflated)
                    : new(PartKind.Plain, bytes.Length, bytes.ToArray());
            }
        }

        _modelledLeft -= bytes.Length;
        var coder = new RangeEncoder();
        (_model ??= new(job.Memory)).Code(ref coder, bytes.ToArray());
        return new(PartKind.Modelled, bytes.Length, coder.Finish());
    }
}
