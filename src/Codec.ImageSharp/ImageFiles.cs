using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;
using OmegaK.Codec.Runtime;
using OmegaK.ImageSharp.Bmp;
using OmegaK.ImageSharp.Frames;
using OmegaK.ImageSharp.Gif;
using OmegaK.ImageSharp.Jpeg;
using OmegaK.ImageSharp.Png;
using OmegaK.ImageSharp.Pnm;
using OmegaK.ImageSharp.Reading;
using OmegaK.ImageSharp.Tiff;
using OmegaK.ImageSharp.WebP;

namespace OmegaK.ImageSharp;

/// <summary>Reads and writes the image formats other than .omk.</summary>
internal static class ImageFiles
{
    /// <summary>How many of a file's first bytes <see cref="IsImage"/> looks at.</summary>
    public const int HeadLength = 512;

    /// <summary>Whether these first bytes start an image, be it one that <see cref="Open"/> reads or refuses by name.</summary>
    public static bool IsImage(ReadOnlySpan<byte> head) => FileKind.Of(head) is not null;

    /// <summary>Whether they start one that it reads.</summary>
    public static bool IsReadable(ReadOnlySpan<byte> head) => FileKind.Of(head)?.Open is not null;

    /// <summary>Opens an image of any kind, upright. The stream must seek and outlive the reader, and is left open.</summary>
    /// <exception cref="OmkException">The file is damaged, over a limit, or of a kind that is not read.</exception>
    public static PictureReader Open(Stream stream, ReadOptions options)
    {
        // A second reader has nothing to warn of that the first does not.
        PictureReader Again() => OpenAsStored(stream, options with { Warn = null, Memory = options.Memory.Fork() });
        return OrientedReader.Over(OpenAsStored(stream, options), options.Warn, Again, new InnerPictures(options.Memory).Turn);
    }

    /// <summary>Opens an image as it lies in its file, whatever its orientation.</summary>
    public static PictureReader OpenAsStored(Stream stream, ReadOptions options)
    {
        FileKind kind = KindOf(stream);
        if (kind.Open is null)
            throw FileKind.NotRead(kind.Name);

        PictureReader stored = kind.Open(new ByteSource(stream, kind.Name) { Memory = options.Memory }, options);
        stored.Memory = options.Memory;
        return stored;
    }

    /// <summary>Opens an animated GIF, PNG or WebP, upright; or gives null, with no warning, for any other image.</summary>
    /// <exception cref="OmkException">The file is damaged, or over a limit.</exception>
    public static OmkAnimation? OpenAnimation(Stream stream, ReadOptions options)
    {
        FileKind kind = KindOf(stream);
        ByteSource Source(MemoryBudget memory) => new(stream, kind.Name) { Memory = memory };
        HashSet<string> said = [];
        List<Loss> losses = [];
        ReadOptions held = options with { Warn = loss => losses.AddRange(said.Add(loss.Message) ? [loss] : []) };
        if (kind.OpenFrames?.Invoke(Source(options.Memory), held) is not { } stored)
            return null;
        losses.ForEach(loss => options.Warn?.Invoke(loss));
        return Compositor.Open(stored, () => Source(options.Memory.Fork()), options);
    }

    /// <summary>Whether frames are written to a format. The others get one picture.</summary>
    public static bool TakesFrames(ImageFormat format) => format is ImageFormat.Png or ImageFormat.Gif;

    /// <summary>Writes every frame, and warns of whatever the format cannot hold.</summary>
    public static void Write(OmkAnimation animation, Stream output, ImageFormat format, Action<Loss> warn, int threads = 1)
    {
        switch (format)
        {
            case ImageFormat.Png: ApngWriter.Write(animation, output, warn, threads); break;
            case ImageFormat.Gif: GifWriter.Write(animation, output, warn); break;
            default: throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    /// <summary>Writes every row of <paramref name="source"/>, and warns of whatever the format cannot hold.</summary>
    public static void Write(PictureReader source, Stream output, ImageFormat format, Action<Loss> warn, int threads = 1)
    {
        switch (format)
        {
            case ImageFormat.Png: PngWriter.Write(source, output, warn, threads); break;
            case ImageFormat.Jpeg: JpegWriter.Write(source, output, warn); break;
            case ImageFormat.WebP: WebPWriter.Write(source, output, warn); break;
            case ImageFormat.Tiff: TiffWriter.Write(source, output, warn); break;
            case ImageFormat.Gif: GifWriter.Write(source, output, warn); break;
            case ImageFormat.Bmp: BmpWriter.Write(source, output, warn); break;
            case ImageFormat.Ppm or ImageFormat.Pgm or ImageFormat.Pam: PnmWriter.Write(source, output, format, warn); break;
            default: throw new ArgumentOutOfRangeException(nameof(format));
        }
    }

    /// <summary>The format that a file extension names, with or without its dot; null if none that can be written.</summary>
    public static ImageFormat? FormatOfExtension(string extension) => extension.TrimStart('.').ToLowerInvariant() switch
    {
        "png" => ImageFormat.Png,
        "jpg" or "jpeg" or "jpe" or "jfif" => ImageFormat.Jpeg,
        "webp" => ImageFormat.WebP,
        "tif" or "tiff" => ImageFormat.Tiff,
        "bmp" => ImageFormat.Bmp,
        "ppm" or "pnm" => ImageFormat.Ppm,
        "pgm" => ImageFormat.Pgm,
        "pam" => ImageFormat.Pam,
        "gif" => ImageFormat.Gif,
        _ => null,
    };

    private static FileKind KindOf(Stream stream)
    {
        stream.Position = 0;
        Span<byte> head = stackalloc byte[HeadLength];
        head = head[..stream.ReadAtLeast(head, HeadLength, throwOnEndOfStream: false)];
        return FileKind.Of(head)
            ?? throw new OmkException(head.IsEmpty ? "the file is empty" : $"not an image; omk reads {FileKind.ReadableNames}");
    }
}
