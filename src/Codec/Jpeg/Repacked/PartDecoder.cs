using OmegaK.Codec.Container;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using static OmegaK.Codec.Jpeg.Repacked.RepackedReader;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>Turns a file's parts and bands back into bytes. Its parts share a model, so they must come in order.</summary>
internal sealed class PartDecoder(Job job)
{
    private readonly Loan _modelLoan = new(Shelf.Shared);
    private ByteModel? _model;
    private int _modelled;

    /// <summary>Passes on what <paramref name="content"/> writes, and refuses it unless it has this length.</summary>
    public static void WriteExactly(long length, Action<ReadOnlySpan<byte>> write, Action<Action<ReadOnlySpan<byte>>> content)
    {
        content(bytes => write((length -= bytes.Length) >= 0 ? bytes : throw Damaged("its JPEG is longer than recorded")));
        if (length > 0)
            throw Damaged("its JPEG is shorter than recorded");
    }

    public void Write(IEnumerable<Part> parts, Action<ReadOnlySpan<byte>> write)
    {
        foreach (Part part in parts)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            job.Memory.Check(part.Length, "a part of the JPEG");
            if (part.Picture is var (segments, bands))
            {
                Skeleton skeleton = SkeletonOf(segments, () => bands.Count, part.Length);
                WriteExactly(part.Length, write, output => Write(skeleton, bands, part.Length, output));
            }
            else
            {
                write(part.Kind switch { PartKind.Plain => part.Stored, PartKind.Deflated => Inflate(part), _ => Unmodel(part) });
            }
        }
    }

    /// <param name="room">The most bytes that the picture can have.</param>
    public void Write(Skeleton skeleton, IEnumerable<CodedBand> bands, long room, Action<ReadOnlySpan<byte>> write)
    {
        // The scans after the first wait in buffers that double as they grow.
        using MemoryLease waiting = job.Memory.Take(skeleton.File.Scans.Count > 1 ? 2 * room : 0, "the JPEG's scans");
        JpegRebuilder.Rebuild(skeleton, Decode(skeleton.Layout, bands.Index()), room, write);
    }

    /// <param name="bandCount">Asked once the parts have been read.</param>
    /// <param name="room">The most bytes that the picture can have.</param>
    public Skeleton SkeletonOf(IEnumerable<Part> parts, Func<int> bandCount, long room)
    {
        using var bytes = new MemoryStream();
        Write(parts, part =>
        {
            if (bytes.Length + part.Length > Math.Min(room, Part.MaxLength))
                throw Damaged("its JPEG's segments are too long");

            // The stream doubles its buffer as it grows.
            job.Memory.Take(2L * part.Length, "the JPEG's segments");
            bytes.Write(part);
        });
        var segments = new ArraySegment<byte>(bytes.GetBuffer(), 0, (int)bytes.Length);
        JpegSegments file = Parse(segments, room);
        var layout = new BandLayout(file.Frame, bandCount());
        return layout.IsValid ? new(segments, file, layout) : throw Damaged("its bands do not suit its JPEG");
    }

    public JpegSegments Parse(ArraySegment<byte> bytes, long? scanBytes) => new(
        JpegReader.SourceOf(bytes, job.Memory), new ReadOptions { MaxPixels = long.MaxValue, Memory = job.Memory }, scanBytes);

    /// <summary>Each band is valid until the next is asked for.</summary>
    public IEnumerable<(JpegBand Band, byte[] Quirks)> Decode(BandLayout layout, IEnumerable<(int, CodedBand)> bands)
    {
        var pool = new BandPool(layout);
        foreach ((JpegBand band, byte[] quirks) in job.Convey(bands, DecodeOne, layout.WorkingBytes))
        {
            yield return (band, quirks);
            pool.GiveBack(band);
        }

        (JpegBand, byte[]) DecodeOne((int Index, CodedBand Coded) item)
        {
            JpegBand band = pool.Blank(item.Index);
            if (!ReferenceEquals(item.Coded, CodedBand.Missing))
                CoefficientCoder.Decode(item.Coded.Coefficients, band.Planes, job.Cancellation);
            return (band, item.Coded.Quirks);
        }
    }

    /// <summary>Gives back the model's memory. No part may follow.</summary>
    public void EndParts()
    {
        _model = null;
        _modelLoan.Return();
    }

    private static byte[] Inflate(Part part)
    {
        try
        {
            return RawDeflate.Expand(part.Stored, part.Length);
        }
        catch (Exception cause) when (cause is InvalidDataException or EndOfStreamException)
        {
            throw new OmkException("the file is damaged: a part of its JPEG cannot be inflated", cause);
        }
    }

    private byte[] Unmodel(Part part)
    {
        if ((_modelled += part.Length) > Part.MaxModelled)
            throw Damaged("its modelled parts are too long");
        byte[] bytes = new byte[part.Length];
        var coder = new RangeDecoder(part.Stored);
        (_model ??= new(job.Memory, _modelLoan)).Code(ref coder, bytes);
        return bytes;
    }
}
