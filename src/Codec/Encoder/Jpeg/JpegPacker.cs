using System.IO.Hashing;
using System.Text;
using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>Repacks a JPEG. Nothing is written until the file has been unpacked again and compared with its source.</summary>
internal sealed class JpegPacker
{
    /// <summary>With this, a JPEG that is stored as bytes grows by at most 64.</summary>
    private const int MaxStoredEndingBytes = 24;

    private readonly ParsedJpeg _jpeg;
    private readonly EncoderOptions _options;
    private readonly MemoryBudget _memory;
    private readonly RepackedJpeg _record;
    private readonly AttachmentLabel[] _attachments;

    /// <param name="ending">How the JPEG's name ends, if it has one.</param>
    /// <exception cref="OmkException">The JPEG is damaged, over a limit, or of a kind that is not read.</exception>
    public JpegPacker(Stream source, EncoderOptions options, ReadOptions reading, string? ending = null)
    {
        (_options, _memory) = (options, reading.Memory);
        _jpeg = new ParsedJpeg(ReadToEnd(source), reading);
        PictureInfo stored = _jpeg.Describe(options.StripMetadata ? options.Warn : null);
        var orientation = Orientation.Of(stored.Metadata);
        if (options.StripMetadata)
            _jpeg = new ParsedJpeg(JpegStripper.Strip(_jpeg, stored, options.Warn), reading);
        _attachments = options.StripMetadata ? [] : [.. stored.Metadata.Attachments.Select(attachment => attachment.Label)];

        // More than a header can list is kept all the same, without labels.
        if (_attachments.Sum(label => (long)label.Length) > Limits.MaxAttachmentBytes)
            _attachments = [];
        Picture = orientation.Apply(stored with { Metadata = new() });
        _record = new RepackedJpeg
        {
            Length = _jpeg.Bytes.Count,
            Checksum = XxHash64.HashToUInt64(_jpeg.Bytes),
            Stripped = options.StripMetadata,
            IsLumaChroma = JpegReader.IsLumaChroma(_jpeg.File),
            Orientation = orientation.IsUpright ? new(1) : orientation,
            Ending = Within(ending, RepackedJpeg.MaxEndingBytes),
        };
    }

    /// <summary>The upright picture, without its metadata.</summary>
    public PictureInfo Picture { get; }

    /// <summary>Writes the file, unless it would take more than <paramref name="mostBytes"/>; then the result is null.</summary>
    /// <exception cref="OmkException">A scan is damaged.</exception>
    public EncodeResult? Pack(Stream destination, int threads, CancellationToken cancellation, long mostBytes = long.MaxValue)
    {
        var job = new Job(threads, _options.Progress, cancellation, _memory);
        RepackedJpeg stored = _record with { StoredAsBytes = true, Ending = Within(_record.Ending, MaxStoredEndingBytes) };
        long storedBytes = new RepackedWriter(Stream.Null, Picture, stored, []).Length + stored.Length + sizeof(uint);

        // The bands and the file that they go into are each about as large as the JPEG, at the most.
        using MemoryLease packing = _memory.Take(2 * _record.Length, "the repacked file");
        using MemoryStream? file = Repack(mostBytes, job);
        bool repacks = file is not null && file.Length <= Math.Min(mostBytes, storedBytes) && ComesBack(file, job);
        if (!repacks && storedBytes > mostBytes)
            return null;
        if (repacks)
            file!.WriteTo(destination);
        else
            new RepackedWriter(destination, Picture, stored, []).WriteStored(_jpeg.Bytes);
        job.Complete();
        return new() { Bytes = repacks ? file!.Length : storedBytes, Lossless = true, Jpeg = repacks ? _record : stored };
    }

    /// <summary>Whether the file could take this few bytes. It costs a reading of the scans, and no run of the model.</summary>
    public bool MightFit(long bytes) => bytes >= LeastRepackedSize.Of(_jpeg);

    private static string? Within(string? ending, int bytes) => Encoding.UTF8.GetByteCount(ending ?? "") <= bytes ? ending : null;

    private ArraySegment<byte> ReadToEnd(Stream source)
    {
        long expected = source.CanSeek ? source.Length - source.Position : 0;
        byte[] bytes = [];
        for (int filled = 0; ;)
        {
            long size = Math.Max(expected + 1, Math.Max(2L * filled, 1 << 16));
            if (expected >= Array.MaxLength || filled == Array.MaxLength)
                throw new OmkException("a JPEG of over 2 GB cannot be repacked");
            _memory.Take(size - filled, "the JPEG");
            Array.Resize(ref bytes, (int)Math.Min(size, Array.MaxLength));
            filled += source.ReadAtLeast(bytes.AsSpan(filled), bytes.Length - filled, throwOnEndOfStream: false);
            if (filled < bytes.Length)
                return new(bytes, 0, filled);
        }
    }

    private MemoryStream? Repack(long mostBytes, Job job)
    {
        if (BandPacker.Pack(_jpeg, _options, mostBytes, job, share: 0.5) is not { } picture)
            return null;
        var file = new MemoryStream(_jpeg.Bytes.Count);
        (var writer, var parts) = (new RepackedWriter(file, Picture, _record, _attachments), new PartPacker(_options, job));
        writer.WritePicture(parts.Segments(picture), picture.Bands);
        ArraySegment<byte> trailer = _jpeg.Bytes[(int)_jpeg.File.End..];
        foreach (int length in _attachments.Select(label => label.Length).DefaultIfEmpty(trailer.Count))
        {
            writer.WriteParts(parts.Trailer(trailer[..length]));
            trailer = trailer[length..];
        }

        return file;
    }

    private bool ComesBack(MemoryStream file, Job job)
    {
        (int at, bool same) = (0, true);
        file.Position = 0;
        try
        {
            new JpegUnpacker(new RepackedReader(new ContainerReader(file)), job).Restore(bytes =>
            {
                same &= _jpeg.Bytes.AsSpan(at).StartsWith(bytes);
                at += bytes.Length;
            }, share: 0.5);
            return same && at == _jpeg.Bytes.Count;
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            return false;
        }
    }
}
