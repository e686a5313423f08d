using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.RateControl;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.Encoder;

/// <summary>
/// Puts a preview into the header of a finished file. The preview is made from that file's decoded pixels, so it suits any kind
/// of file, and its bytes can be held to a share of the rest.
/// </summary>
internal static class ProgressiveEncoder
{
    private const double MostShare = 0.049;

    // However small the file, its preview may take this much. Less would not hold a header and a tile.
    private const int LeastRoom = 128;

    /// <param name="encode">Writes the file without a preview, or returns null to have nothing written.</param>
    public static EncodeResult? Encode(
        Func<Stream, EncoderOptions, EncodeResult?> encode, Stream destination, EncoderOptions options,
        CancellationToken cancellation)
    {
        MemoryBudget memory = options.OpenBudget();
        long? limit = options.Target.Kind == TargetKind.Size ? (long)options.Target.Value : null;
        Target target = limit is { } whole ? Target.Size(Math.Max(1, WithoutPreview(whole))) : options.Target;
        using var file = new HeldFile(memory, "a progressive file");
        if (encode(file, options with { Progressive = false, Target = target, Memory = memory }) is not { } result)
            return null;

        var job = new Job(options.Threads, null, cancellation, memory);
        var container = new ContainerReader(file.OpenRead(), memory.Fork());
        (FileHeader header, int headerBytes) = (container.Header, (int)container.Position);
        long room = (long)Math.Clamp(MostShare * file.Length, LeastRoom, Limits.MaxMetadataBytes / 2);
        var settings = new EncoderOptions
        {
            Effort = options.Effort,
            Clusters = 0,

            // A file that needs no dictionary should not need a trained one for its preview, nor more of any than it must.
            Dictionary = header.Lossy is null
                ? (options.FormatVersion == 1 ? FlatDictionary.None : FlatDictionary.Compact)
                : options.Dictionary,
            FormatVersion = options.FormatVersion,
            FastDecode = true,
        }.Checked();
        Picture small = Shrink(container, options.Dictionary, job);
        byte[] Code(Target goal) => EncodePreview(small, settings with { Target = goal }, header.IsRepacked, job);
        byte[] preview = Code(settings.Target);
        if (limit is not null || preview.Length + PreviewSection.Overhead > room)
            preview = Squeeze(Code, room - PreviewSection.Overhead + (header.IsRepacked ? 0 : ColourBytes(small)));

        header = PreviewSection.Add(header, preview);
        long bytes = file.Length - headerBytes + header.Size;
        if (bytes > limit)
            throw new OmkException($"the picture and its preview do not fit in {limit} bytes");
        header.Write(new(destination));
        destination.Write(file.Bytes.Span[headerBytes..]);
        return result with { Bytes = bytes };
    }

    /// <summary>The most that a file may take, if it is to fit in these bytes with its preview.</summary>
    public static long WithoutPreview(long bytes) => Math.Min((long)(bytes / (1 + MostShare)), bytes - LeastRoom);

    private static Picture Shrink(ContainerReader container, FlatDictionary dictionary, Job job)
    {
        var options = new DecoderOptions { Dictionary = dictionary, MaxPixels = long.MaxValue, Threads = job.Threads };
        using var shrinker = new Shrinker(StillDecoder.OpenStored(container, options, job.Cancellation));
        return shrinker.ReadAll(job.Memory);
    }

    private static int ColourBytes(Picture picture) => MetadataSections.Pack(picture.Info.Metadata).Sum(section => section.Size);

    private static byte[] Squeeze(Func<Target, byte[]> code, long bytes)
    {
        try
        {
            return code(Target.Size(bytes));
        }
        catch (OmkException failure) when (!failure.IsOverMemory)
        {
            return code(Target.Quality(0));
        }
    }

    /// <summary>The encoder needs to know the colour, but the preview keeps it only where the file's header has none.</summary>
    private static byte[] EncodePreview(Picture picture, EncoderOptions options, bool keepsColour, Job outer)
    {
        using var coded = new MemoryStream();
        using PictureReader rows = picture.OpenReader();
        var job = new Job(outer.Threads, null, outer.Cancellation, outer.Memory.Fork());
        var header = FileHeader.For(picture.Info, options.TileSide);
        if (options.Target.Kind == TargetKind.Quality)
            FileEncoder.Encode(rows, header, coded, options, job);
        else
            TargetEncoder.Encode(rows, header, coded, options, job);
        if (keepsColour)
            return coded.ToArray();

        using var bare = new MemoryStream();
        coded.Position = 0;
        (new ContainerReader(coded).Header with { Sections = [] }).Write(new(bare));
        coded.CopyTo(bare);
        return bare.ToArray();
    }
}
