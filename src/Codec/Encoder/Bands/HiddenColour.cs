using System.Drawing;
using System.Numerics;
using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Bands;

/// <summary>
/// Replaces the colour under zero alpha by a smooth continuation of the visible colour. That costs next to no bits, and leaves
/// no edge that could ring into the visible pixels, or show as a halo when the picture is scaled.
/// </summary>
internal static class HiddenColour
{
    /// <returns>A copy, or the picture itself if it hides nothing.</returns>
    public static Picture Fill(Picture picture, TileGrid grid, Job job)
    {
        if (!picture.Info.HasAlpha)
            return picture;
        Rectangle[] tiles = [.. Enumerable.Range(0, grid.Count).Select(grid.Tile).Where(tile => HidesAny(picture, tile))];
        if (tiles.Length == 0)
            return picture;
        var filled = new Picture(picture.Info, picture.Samples.ToArray());
        int alpha = picture.Info.Channels - 1;
        job.For(tiles.Length, i => Fill(filled, tiles[i], (x, y) => filled[tiles[i].X + x, tiles[i].Y + y, alpha] != 0));
        return filled;
    }

    private static bool HidesAny(Picture picture, Rectangle tile)
    {
        for (int y = tile.Top; y < tile.Bottom; y++)
        {
            for (int x = tile.Left; x < tile.Right; x++)
            {
                if (picture[x, y, picture.Info.Channels - 1] == 0)
                    return true;
            }
        }

        return false;
    }

    /// <param name="isVisible">Says which pixels stay, counted from the tile's corner.</param>
    public static void Fill(Picture picture, Rectangle tile, Func<int, int, bool> isVisible)
    {
        int colours = picture.Info.ColourChannels, next = picture.Info.ColourChannels / 3;
        Vector4 Visible(int x, int y) => !isVisible(x, y)
            ? Vector4.Zero
            : new(picture[x += tile.X, y += tile.Y, 0], picture[x, y, next], picture[x, y, 2 * next], 1);

        var half = new Level(tile.Width, tile.Height, Visible, new Vector4(picture.Info.MaxSample / 2f));
        for (int y = 0; y < tile.Height; y++)
        {
            for (int x = 0; x < tile.Width; x++)
            {
                if (isVisible(x, y))
                    continue;
                Vector4 colour = half.Under(x, y);
                for (int channel = 0; channel < colours; channel++)
                    picture[tile.X + x, tile.Y + y, channel] = (int)(colour[channel] + 0.5f);
            }
        }
    }

    /// <summary>A picture at half its size. A pixel is the mean of its visible four, or else comes from the next level.</summary>
    private sealed class Level
    {
        private readonly int _width, _height;
        private readonly Vector4[] _pixels;

        /// <param name="width">The width before halving.</param>
        /// <param name="height">The height before halving.</param>
        /// <param name="visible">Gives a pixel's colour with a W of one, or zero if it is hidden.</param>
        /// <param name="fallback">The colour if none is visible.</param>
        public Level(int width, int height, Func<int, int, Vector4> visible, Vector4 fallback)
        {
            (_width, _height) = ((width + 1) / 2, (height + 1) / 2);
            _pixels = new Vector4[_width * _height];
            for (int y = 0; y < height; y++)
            {
                for (int x = 0; x < width; x++)
                    At(x / 2, y / 2) += visible(x, y);
            }

            foreach (ref Vector4 pixel in _pixels.AsSpan())
                pixel /= Math.Max(pixel.W, 1);
            Level? half = _pixels.Length > 1 ? new(_width, _height, (x, y) => At(x, y), fallback) : null;
            for (int i = 0; i < _pixels.Length; i++)
            {
                if (_pixels[i].W == 0)
                    _pixels[i] = half?.Under(i % _width, i / _width) ?? fallback;
            }
        }

        /// <summary>The colour, between the four nearest pixels, under a pixel of the picture before halving.</summary>
        public Vector4 Under(int x, int y)
        {
            int otherX = Math.Clamp(x / 2 + 2 * (x % 2) - 1, 0, _width - 1);
            int otherY = Math.Clamp(y / 2 + 2 * (y % 2) - 1, 0, _height - 1);
            return (9 * At(x / 2, y / 2) + 3 * (At(otherX, y / 2) + At(x / 2, otherY)) + At(otherX, otherY)) / 16;
        }

        private ref Vector4 At(int x, int y) => ref _pixels[y * _width + x];
    }
}
