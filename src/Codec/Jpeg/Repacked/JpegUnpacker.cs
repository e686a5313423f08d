using System.IO.Hashing;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;
using static OmegaK.Codec.Jpeg.Repacked.RepackedReader;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Decodes a repacked file: first its segments, and then either the whole JPEG or the bands of some rows.</summary>
internal sealed class JpegUnpacker
{
    private readonly RepackedReader _reader;
    private readonly Job _job;
    private readonly PartDecoder _parts;
    private readonly Skeleton _skeleton;
    private readonly HeldAttachments _attachments;

    public JpegUnpacker(RepackedReader reader, Job job)
    {
        (_reader, _job, _parts) = (reader, job, new PartDecoder(job));
        _attachments = new HeldAttachments(reader.Header.Attachments, _parts, job.Memory);
        _skeleton = IsStored ? ReadStored() : _parts.SkeletonOf(reader.ReadParts(), reader.ReadBandCount, reader.Jpeg.Length);
        reader.Count(IsStored ? "jpeg" : "segments");
        (JpegFrame frame, PictureInfo info) = (File.Frame, reader.Header.Info);
        (int, int) size = reader.Jpeg.Orientation.Transposes ? (frame.Height, frame.Width) : (frame.Width, frame.Height);
        if (size != (info.Width, info.Height) || Math.Min(frame.Components.Length, 3) != info.Channels)
            throw Damaged("its header and its JPEG disagree");
    }

    public JpegSegments File => _skeleton.File;

    public BandLayout Layout => _skeleton.Layout;

    private bool IsStored => _reader.Jpeg.StoredAsBytes;

    /// <summary>The picture as it is stored. Its attachments can be read once <see cref="Bands"/> has kept them.</summary>
    public PictureInfo Describe(Action<Loss>? warn)
    {
        PictureInfo info = IsStored
            ? JpegReader.DescribeWhole(File, JpegReader.SourceOf(_skeleton.Bytes, _job.Memory), warn)
            : JpegReader.Describe(File, warn);
        if (!IsStored)
            info = info with { Metadata = info.Metadata with { Attachments = _attachments.List() } };

        // A stripped JPEG has EXIF for its orientation and colours alone, which are then taken from it.
        return _reader.Jpeg.Stripped ? Stripping.Apply(info) : ExifColour.Apply(info);
    }

    /// <summary>Writes the JPEG, and then checks it against its recorded length and checksum.</summary>
    /// <param name="share">The share of the job that this is.</param>
    public void Restore(Action<ReadOnlySpan<byte>> write, double share = 1)
    {
        var checksum = new XxHash64();
        PartDecoder.WriteExactly(_reader.Jpeg.Length, bytes => { checksum.Append(bytes); write(bytes); }, output =>
        {
            if (IsStored)
                output(_skeleton.Bytes);
            else
                _parts.Write(_skeleton, ReadAllBands(share), _reader.Jpeg.Length, output);
            _reader.Finish(label =>
            {
                if (label is { Length: int length })
                    PartDecoder.WriteExactly(length, output, attachment => _parts.Write(_reader.ReadParts(), attachment));
                else
                    _parts.Write(_reader.ReadParts(), output);
            });
        });
        _parts.EndParts();
        if (checksum.GetCurrentHashAsUInt64() != _reader.Jpeg.Checksum)
            throw Damaged("the JPEG that it gives back fails the checksum of the original");
    }

    /// <summary>The bands that hold these rows of units. The rest of the file is passed before the last arrives.</summary>
    public IEnumerable<JpegBand> Bands(int firstRow, int lastRow, bool keepAttachments)
    {
        if (IsStored)
        {
            SkipRest();
            return JpegReader.UnitRows(File, JpegReader.SourceOf(_skeleton.Bytes, _job.Memory));
        }

        if (!keepAttachments)
            _parts.EndParts();
        BandLayout layout = _skeleton.Layout;
        int first = Enumerable.Range(0, layout.Count).Last(band => layout.Top(band) <= firstRow);
        int last = Enumerable.Range(0, layout.Count).Last(band => layout.Top(band) <= lastRow);
        return _parts.Decode(layout, Read()).Select(decoded => decoded.Band);

        IEnumerable<(int, CodedBand)> Read()
        {
            _reader.SkipBands(first);
            for (int index = first; index < last; index++)
                yield return (index, _reader.ReadBand(index));
            CodedBand band = _reader.ReadBand(last);
            _reader.SkipBands(layout.Count - last - 1);
            _reader.Finish(keepAttachments ? _ => _attachments.Add(_reader.ReadParts(held: true)) : null);
            yield return (last, band);
        }
    }

    /// <summary>Every band of a damaged file, of which those that were not found are blank.</summary>
    public IEnumerable<JpegBand> BandsFrom(Dictionary<int, CodedBand> found) => IsStored
        ? JpegReader.UnitRows(File, JpegReader.SourceOf(_skeleton.Bytes, _job.Memory))
        : _parts.Decode(Layout, Enumerable.Range(0, Layout.Count).Select(i => (i, found.GetValueOrDefault(i, CodedBand.Missing))))
            .Select(decoded => decoded.Band);

    /// <summary>Steps over all that follows the segments, and checks that the file ends there.</summary>
    public void SkipRest()
    {
        _parts.EndParts();
        _reader.SkipBands(_skeleton.Layout.Count);
        _reader.Finish();
    }

    private Skeleton ReadStored()
    {
        byte[] jpeg = _reader.ReadStored();
        _job.Memory.Take(jpeg.Length, "the JPEG");
        JpegSegments file = _parts.Parse(jpeg, scanBytes: null);
        return new(jpeg, file, new(file.Frame, Count: 0));
    }

    private IEnumerable<CodedBand> ReadAllBands(double share)
    {
        for (int index = 0, count = _skeleton.Layout.Count; index < count; index++)
        {
            yield return _reader.ReadBand(index);
            _job.Advance(share / (count + 1));
        }
    }
}
