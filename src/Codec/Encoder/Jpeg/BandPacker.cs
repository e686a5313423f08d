using OmegaK.Codec.Container;
using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>One picture, taken apart.</summary>
/// <param name="Segments">Its bytes up to the end marker, less those that its blocks need.</param>
internal sealed record PackedPicture(byte[] Segments, IReadOnlyList<CodedBand> Bands);

/// <summary>Reads a picture's scans a band at a time, sees that they can be written again, and codes the bands.</summary>
internal sealed class BandPacker
{
    private readonly ParsedJpeg _jpeg;
    private readonly ScanReader[] _readers;
    private readonly ScanWriter[] _writers;

    /// <summary>For each scan, the place up to which it has come back exactly.</summary>
    private readonly int[] _matched;

    private bool _rebuilds = true;

    private BandPacker(ParsedJpeg jpeg)
    {
        (_jpeg, _readers) = (jpeg, jpeg.OpenScans());
        _writers = [.. jpeg.File.Scans.Select(scan => new ScanWriter(jpeg.File.Frame, scan, new(scan.End - scan.Start)))];
        _matched = [.. jpeg.File.Scans.Select(scan => (int)scan.Start)];
    }

    /// <summary>Null if the picture cannot be rebuilt, or if its bands take more than <paramref name="mostBytes"/>.</summary>
    /// <param name="share">The share of the job that this is.</param>
    /// <exception cref="OmkException">A scan cannot be read.</exception>
    public static PackedPicture? Pack(ParsedJpeg jpeg, EncoderOptions options, long mostBytes, Job job, double share)
    {
        var packer = new BandPacker(jpeg);
        var layout = BandLayout.Near(jpeg.File.Frame, options.BandBlocks);
        var pool = new BandPool(layout);
        List<CodedBand> bands = [];
        foreach (CodedBand band in job.Convey(packer.Read(pool, layout.Count), Code, layout.WorkingBytes))
        {
            bands.Add(band);
            job.Advance(share / layout.Count);
            if ((mostBytes -= band.Bytes) < 0)
                return null;
            packer._rebuilds &= band.Bytes <= Limits.MaxTileBytes;
        }

        return packer._rebuilds && packer.Segments() is { } segments ? new(segments, bands) : null;

        CodedBand Code((JpegBand Band, byte[] Quirks) item)
        {
            byte[] chunk = CoefficientCoder.Encode(item.Band.Planes, options.Effort, job.Cancellation);
            pool.GiveBack(item.Band);
            return new(chunk, item.Quirks);
        }
    }

    /// <summary>After a band that does not come back, the rest are read only to find whether they are damaged.</summary>
    private IEnumerable<(JpegBand Band, byte[] Quirks)> Read(BandPool pool, int count)
    {
        for (int index = 0; index < count; index++)
        {
            JpegBand band = pool.Blank(index);
            var notes = new QuirkWriter();
            Array.ForEach(_readers, reader => reader.Read(band, notes));
            byte[] quirks = notes.Finish();
            if (_rebuilds = _rebuilds && ComesBack(band, new QuirkReader(quirks)))
                yield return (band, quirks);
        }
    }

    private bool ComesBack(JpegBand band, QuirkReader quirks)
    {
        try
        {
            foreach ((int scan, ScanWriter writer) in _writers.Index())
            {
                writer.Write(band, quirks);
                ReadOnlySpan<byte> written = writer.Output.Take();
                if (!_jpeg.Bytes.AsSpan(_matched[scan]..(int)_jpeg.File.Scans[scan].End).StartsWith(written))
                    return false;
                _matched[scan] += written.Length;
            }

            return true;
        }
        catch (OmkException)
        {
            return false;
        }
    }

    /// <summary>Whatever the writers did not give, or null if that is more than a file can hold.</summary>
    private byte[]? Segments()
    {
        List<JpegScan> scans = _jpeg.File.Scans;
        long length = _jpeg.File.End - scans.Select((scan, index) => _matched[index] - scan.Start).Sum();
        if (length > Part.MaxLength || !_matched.SequenceEqual(_readers.Select(reader => reader.End - _jpeg.Bytes.Offset)))
            return null;
        byte[] segments = new byte[length];
        for (int index = 0, at = 0; index <= scans.Count; index++)
        {
            long end = index < scans.Count ? scans[index].Start : _jpeg.File.End;
            ArraySegment<byte> piece = _jpeg.Bytes[(index == 0 ? 0 : _matched[index - 1])..(int)end];
            piece.CopyTo(segments, at);
            at += piece.Count;
        }

        return segments;
    }
}
