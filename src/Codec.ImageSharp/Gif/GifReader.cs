using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Gif;

/// <summary>Reads a GIF file's first image on its canvas. As in browsers, what the image does not cover is transparent.</summary>
internal sealed class GifReader(ByteSource source, PictureInfo info, GifImage image) : RowReader(info)
{
    /// <summary>The first row and the step of each pass of an interlaced image.</summary>
    private static readonly (int Top, int Down)[] Passes = [(0, 8), (4, 8), (2, 4), (1, 2)];

    private byte[]? _indices;

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var blocks = new GifBlocks(source, options);
        GifPlace first = blocks.All.FirstOrDefault() ?? throw source.Damaged("it has no image");
        options.CheckSize(first.Area.Width, first.Area.Height);
        (int width, int height) = options.CheckSize(
            Math.Max(blocks.Width, first.Area.Right), Math.Max(blocks.Height, first.Area.Bottom));
        GifImage image = blocks.Read(source, first);
        bool opaque = !image.HasAlpha && image.Width == width && image.Height == height;
        return new GifReader(source, new PictureInfo(width, height, opaque ? 3 : 4) { Metadata = blocks.Metadata }, image);
    }

    /// <summary>An image without its canvas.</summary>
    public static Picture ReadAlone(ByteSource source, GifImage image)
    {
        var info = new PictureInfo(image.Width, image.Height, image.HasAlpha ? 4 : 3);
        using var rows = new GifReader(source, info, image with { Left = 0, Top = 0 });
        return rows.ReadAll(source.Memory);
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        _indices ??= Decompress();
        row.Clear();
        if (y < image.Top || y >= image.Top + image.Height)
            return;
        ReadOnlySpan<byte> indices = _indices.AsSpan(StoredRow(y - image.Top) * image.Width, image.Width);
        image.Palette.Expand(indices, row[(image.Left * Info.Channels)..], Info.Channels);
    }

    private byte[] Decompress()
    {
        source.Memory.Take(image.Data.Length + (long)image.Width * image.Height, "the GIF's pixels");
        byte[] indices = new byte[image.Width * image.Height];
        return Lzw.TryDecode(image.Data, image.SymbolBits, tiff: false, indices) ? indices : throw source.Undecodable();
    }

    private int StoredRow(int y)
    {
        int before = 0;
        foreach ((int top, int down) in image.Interlaced ? Passes : [])
        {
            if (y % down == top)
                return before + y / down;
            before += (image.Height - top + down - 1) / down;
        }
        return y;
    }
}
