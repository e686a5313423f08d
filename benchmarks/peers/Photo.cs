using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp;
using OmegaK.ImageSharp.Writing;

namespace OmegaK.Benchmarks.Peers;

/// <summary>An input as a bare 8-bit RGB file, so that no codec pays for metadata or reads it differently.</summary>
internal sealed record Photo(string Name, string Path, long Pixels)
{
    public static Photo Save(string name, Picture picture, string path, ImageFormat format)
    {
        using var file = File.Create(path);
        ImageFiles.Write(picture.OpenReader(), file, format, loss => Console.Error.WriteLine(loss.Message));
        return new Photo(name, path, (long)picture.Info.Width * picture.Info.Height);
    }

    public static bool IsImage(FileInfo file)
    {
        using var stream = file.OpenRead();
        byte[] head = new byte[ImageFiles.HeadLength];
        return ImageFiles.IsImage(head.AsSpan(0, stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false)));
    }

    public static Picture Read(string path)
    {
        try
        {
            using var file = File.OpenRead(path);
            using var reader = ImageFiles.Open(file, new ReadOptions());
            using var bare = new ConvertingReader(reader, new PictureInfo(reader.Info.Width, reader.Info.Height));
            return bare.ReadAll();
        }
        catch (OmkException failure)
        {
            throw new BenchmarkException($"{path}: {failure.Message}");
        }
    }

    /// <summary>A window on a picture that is repeated without end across and down.</summary>
    public static Picture Window(Picture picture, Rectangle area)
    {
        var window = new Picture(new PictureInfo(area.Width, area.Height));
        for (int y = 0; y < area.Height; y++)
        {
            Span<byte> from = picture.Row((area.Top + y) % picture.Info.Height), to = window.Row(y);
            for (int start = 3 * area.Left % from.Length, count; !to.IsEmpty; start = 0, to = to[count..])
                from.Slice(start, count = Math.Min(from.Length - start, to.Length)).CopyTo(to);
        }

        return window;
    }
}
