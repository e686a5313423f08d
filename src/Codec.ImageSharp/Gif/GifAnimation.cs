using System.Drawing;
using OmegaK.Codec;
using OmegaK.Codec.Reading;
using OmegaK.ImageSharp.Frames;

namespace OmegaK.ImageSharp.Gif;

/// <summary>Finds the layers of an animated GIF. As in browsers, its background colour plays no part.</summary>
internal static class GifAnimation
{
    /// <returns>Null for a file of one image.</returns>
    public static StoredAnimation? Open(ByteSource source, ReadOptions options)
    {
        var blocks = new GifBlocks(source, options, listsAll: true);
        if (blocks.All.Count < 2)
            return null;
        Rectangle first = blocks.All[0].Area;
        (int width, int height) = options.CheckSize(Math.Max(blocks.Width, first.Right), Math.Max(blocks.Height, first.Bottom));
        if (blocks.All.Any(image => image.Area.Right > width || image.Area.Bottom > height))
            options.Warn?.Invoke(new("parts of frames lie outside the canvas, where no one sees them; dropped", "outside"));

        StoredLayer LayerOf(GifPlace place) => new(
            place.Area,
            TimeSpan.FromMilliseconds(GifControl.TickMilliseconds * place.Control.Delay),
            place.Control.Disposal,
            Blend.Over,
            HasAlpha: place.Control.Transparent is not null,
            file => GifReader.ReadAlone(file, blocks.Read(file, place)));

        // The file counts the repeats after the first play.
        int plays = blocks.Repeats switch { null => 1, 0 => 0, int repeats => repeats + 1 };
        return new(new PictureInfo(width, height) { Metadata = blocks.Metadata }, plays, [.. blocks.All.Select(LayerOf)]);
    }
}
