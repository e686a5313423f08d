using System.IO.Compression;
using System.IO.Hashing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using static OmegaK.Codec.Jpeg.Repacked.RepackedReader;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Decodes a repacked file: first its segments, and then either the whole JPEG or the bands of some rows.</summary>
internal sealed class JpegUnpacker
{
    private readonly RepackedReader _reader;
    private readonly Job _job;
    private readonly Skeleton _skeleton;
    private ByteModel? _model;
    private int _modelled;

    public JpegUnpacker(RepackedReader reader, Job job)
    {
        (_reader, _job, SegmentsStart) = (reader, job, reader.Position);
        _skeleton = reader.Jpeg.StoredAsBytes ? ReadStored() : ReadSkeleton(reader.Jpeg.Length, depth: 0);
        BandsStart = TrailerStart = reader.Position;
        (JpegFrame frame, PictureInfo info) = (File.Frame, reader.Header.Info);
        (int, int) size = reader.Jpeg.Orientation.Transposes ? (frame.Height, frame.Width) : (frame.Width, frame.Height);
        if (size != (info.Width, info.Height) || Math.Min(frame.Components.Length, 3) != info.Channels)
            throw Damaged("its header and its JPEG disagree");
    }

    public JpegSegments File => _skeleton.File;

    public long SegmentsStart { get; }

    public long BandsStart { get; }

    /// <summary>Known once the bands have been passed.</summary>
    public long TrailerStart { get; private set; }

    /// <summary>Whether <see cref="SkipRest"/> unpacks what follows the end marker, for <see cref="Trailer"/>.</summary>
    public bool HoldsTrailer { get; set; }

    /// <summary>The bytes of the header's attachments, once they have been unpacked.</summary>
    public byte[]? Trailer { get; private set; }

    /// <summary>The picture as it is stored. It has its attachments only if the file stores the JPEG as bytes.</summary>
    public PictureInfo Describe(Action<Loss>? warn) => _reader.Jpeg.StoredAsBytes
        ? JpegReader.DescribeWhole(File, JpegReader.SourceOf(_skeleton.Bytes, _job.Memory), warn)
        : JpegReader.Describe(File, warn);

    /// <summary>Writes the JPEG, and then checks it against its recorded length and checksum.</summary>
    /// <param name="share">The share of the job that this is.</param>
    public void Restore(Action<ReadOnlySpan<byte>> write, double share = 1)
    {
        var checksum = new XxHash64();
        WriteExactly(_reader.Jpeg.Length, bytes => { checksum.Append(bytes); write(bytes); }, output =>
        {
            if (_reader.Jpeg.StoredAsBytes)
            {
                output(_skeleton.Bytes);
                return;
            }

            WritePicture(_skeleton, _reader.Jpeg.Length, output, share);
            TrailerStart = _reader.Position;
            WriteParts(depth: 0, output);
        });
        _reader.Finish();
        if (checksum.GetCurrentHashAsUInt64() != _reader.Jpeg.Checksum)
            throw Damaged("the JPEG that it gives back fails the checksum of the original");
    }

    /// <summary>The bands that hold these rows of units. The rest of the file is stepped over before the last arrives.</summary>
    public IEnumerable<JpegBand> Bands(int firstRow, int lastRow)
    {
        if (_reader.Jpeg.StoredAsBytes)
        {
            SkipRest(0);
            return JpegReader.UnitRows(File, JpegReader.SourceOf(_skeleton.Bytes, _job.Memory));
        }

        BandLayout layout = _skeleton.Layout;
        int first = Enumerable.Range(0, layout.Count).Last(band => layout.Top(band) <= firstRow);
        int last = Enumerable.Range(0, layout.Count).Last(band => layout.Top(band) <= lastRow);
        return Decode(layout, Read()).Select(decoded => decoded.Band);

        IEnumerable<(int, CodedBand)> Read()
        {
            _reader.SkipBands(first);
            for (int index = first; index <= last; index++)
            {
                CodedBand band = _reader.ReadBand(index);
                if (index == last)
                    SkipRest(last + 1);
                yield return (index, band);
            }
        }
    }

    /// <summary>Steps over this band and all that follows it, and checks that the file ends there.</summary>
    public void SkipRest(int band)
    {
        if (!_reader.Jpeg.StoredAsBytes)
        {
            _reader.SkipBands(_skeleton.Layout.Count - band);
            TrailerStart = _reader.Position;
            if (HoldsTrailer)
                Trailer = ReadTrailer();
            else
                _reader.SkipParts(depth: 0);
        }

        _reader.Finish();
    }

    private static void WriteExactly(long length, Action<ReadOnlySpan<byte>> write, Action<Action<ReadOnlySpan<byte>>> content)
    {
        content(bytes => write((length -= bytes.Length) >= 0 ? bytes : throw Damaged("its JPEG is longer than recorded")));
        if (length > 0)
            throw Damaged("its JPEG is shorter than recorded");
    }

    private static byte[] Inflate(Part part)
    {
        using var inflater = new DeflateStream(new MemoryStream(part.Stored), CompressionMode.Decompress);
        byte[] bytes = new byte[part.Length];
        try
        {
            inflater.ReadExactly(bytes);
            return bytes;
        }
        catch (Exception cause) when (cause is InvalidDataException or EndOfStreamException)
        {
            throw new OmkException("the file is damaged: a part of its JPEG cannot be inflated", cause);
        }
    }

    private byte[] ReadTrailer()
    {
        int length = _reader.Header.Attachments.Sum(label => label.Length);
        _job.Memory.Take(3L * length, "the attachments");

        // The stream grows only by bytes that are really there.
        using var trailer = new MemoryStream();
        WriteExactly(length, trailer.Write, write => WriteParts(depth: 0, write));
        return trailer.ToArray();
    }

    private Skeleton ReadStored()
    {
        byte[] jpeg = _reader.ReadStored();
        _job.Memory.Take(jpeg.Length, "the JPEG");
        JpegSegments file = Parse(jpeg, scanBytes: null);
        return new(jpeg, file, new(file.Frame, Count: 0));
    }

    private Skeleton ReadSkeleton(long room, int depth)
    {
        using var bytes = new MemoryStream();
        WriteParts(depth, part =>
        {
            if (bytes.Length + part.Length > Math.Min(room, Part.MaxLength))
                throw Damaged("its JPEG's segments are too long");

            // The stream doubles its buffer as it grows, and the metadata is a copy.
            _job.Memory.Take(3L * part.Length, "the JPEG's segments");
            bytes.Write(part);
        });
        var segments = new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
        JpegSegments file = Parse(segments, room);
        var layout = new BandLayout(file.Frame, _reader.ReadBandCount());
        return layout.IsValid ? new(segments, file, layout) : throw Damaged("its bands do not suit its JPEG");
    }

    private JpegSegments Parse(ArraySegment<byte> bytes, long? scanBytes) => new(
        JpegReader.SourceOf(bytes, _job.Memory), new ReadOptions { MaxPixels = long.MaxValue, Memory = _job.Memory }, scanBytes);

    private void WriteParts(int depth, Action<ReadOnlySpan<byte>> write)
    {
        while (_reader.ReadPart(depth) is { } part)
        {
            _job.Cancellation.ThrowIfCancellationRequested();
            _job.Memory.Check(part.Length, "a part of the JPEG");
            if (part.Kind == PartKind.Picture)
                WriteExactly(part.Length, write, to => WritePicture(ReadSkeleton(part.Length, depth + 1), part.Length, to, 0));
            else
                write(part.Kind switch { PartKind.Plain => part.Stored, PartKind.Deflated => Inflate(part), _ => Unmodel(part) });
        }
    }

    private byte[] Unmodel(Part part)
    {
        if ((_modelled += part.Length) > Part.MaxModelled)
            throw Damaged("its modelled parts are too long");
        byte[] bytes = new byte[part.Length];
        var coder = new RangeDecoder(part.Stored);
        (_model ??= new(_job.Memory)).Code(ref coder, bytes);
        return bytes;
    }

    private void WritePicture(Skeleton skeleton, long room, Action<ReadOnlySpan<byte>> write, double share)
    {
        // The scans after the first wait in buffers that double as they grow.
        using MemoryLease waiting = _job.Memory.Take(skeleton.File.Scans.Count > 1 ? 2 * room : 0, "the JPEG's scans");
        BandLayout layout = skeleton.Layout;
        JpegRebuilder.Rebuild(skeleton, Decode(layout, Read()), room, write);

        IEnumerable<(int, CodedBand)> Read()
        {
            for (int index = 0; index < layout.Count; index++)
            {
                yield return (index, _reader.ReadBand(index));
                _job.Advance(share / (layout.Count + 1));
            }
        }
    }

    /// <summary>Each band is valid until the next is asked for.</summary>
    private IEnumerable<(JpegBand Band, byte[] Quirks)> Decode(BandLayout layout, IEnumerable<(int, CodedBand)> bands)
    {
        var pool = new BandPool(layout);
        foreach ((JpegBand band, byte[] quirks) in _job.Convey(bands, DecodeOne, layout.WorkingBytes))
        {
            yield return (band, quirks);
            pool.GiveBack(band);
        }

        (JpegBand, byte[]) DecodeOne((int Index, CodedBand Coded) item)
        {
            JpegBand band = pool.Blank(item.Index);
            CoefficientCoder.Decode(item.Coded.Coefficients, band.Planes, _job.Cancellation);
            return (band, item.Coded.Quirks);
        }
    }
}
