using System.Drawing;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>A tile's colours, and of the 3×3 pixels around each, how far they differ and how often they recur.</summary>
internal sealed class InkSource
{
    private const int TableBits = 20;

    public InkSource(Picture picture, Rectangle area)
    {
        (Width, Height) = (area.Width, area.Height);
        (Colours, Contrasts, Repeats) = (new int[Width * Height], new byte[Width * Height], new byte[Width * Height]);
        (int step, int next) = (picture.Info.Channels, picture.Info.ColourChannels / 3);
        for (int y = 0, pixel = 0; y < Height; y++)
        {
            Span<byte> row = picture.Row(area.Y + y).Slice(area.X * step, Width * step);
            for (int at = 0; at < row.Length; at += step)
            {
                // What alpha hides is free, and costs least as a copy of a neighbour.
                bool isHidden = picture.Info.HasAlpha && row[at + step - 1] == 0 && pixel > 0;
                Colours[pixel] = isHidden ? Colours[pixel - (y > 0 ? Width : 1)] : Pack(row, at, next);
                pixel++;
            }
        }

        Survey();
    }

    public int Width { get; }

    public int Height { get; }

    /// <summary>Red, green and blue, from the lowest byte up.</summary>
    public int[] Colours { get; }

    /// <summary>The largest difference of a channel from a neighbour's, or 0 if the four nearest are the same.</summary>
    public byte[] Contrasts { get; }

    /// <summary>How often the tile has the same nine pixels, up to 255.</summary>
    public byte[] Repeats { get; }

    /// <param name="next">From red to green and from green to blue: 1, or 0 in a grey picture.</param>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Pack(ReadOnlySpan<byte> row, int at, int next) =>
        row[at] | (row[at + next] << 8) | (row[at + 2 * next] << 16);

    public static InkColour Unpack(int colour) => new(colour & 255, (colour >> 8) & 255, colour >> 16);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Gap(int a, int b) => Math.Max(
        Math.Abs((a & 255) - (b & 255)),
        Math.Max(Math.Abs(((a >> 8) & 255) - ((b >> 8) & 255)), Math.Abs((a >> 16) - (b >> 16))));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Survey()
    {
        byte[] counts = new byte[1 << TableBits];
        List<(int Pixel, int Slot)> busy = [];
        int[] colours = Colours;
        Array.Fill(Repeats, byte.MaxValue);
        for (int y = 0, pixel = 0; y < Height; y++)
        {
            (int up, int down) = (y > 0 ? -Width : 0, y + 1 < Height ? Width : 0);
            for (int x = 0; x < Width; x++, pixel++)
            {
                (int left, int right, int own) = (x > 0 ? pixel - 1 : pixel, x + 1 < Width ? pixel + 1 : pixel, colours[pixel]);
                if (own == colours[left] && own == colours[right] && own == colours[pixel + up] && own == colours[pixel + down])
                    continue;
                ReadOnlySpan<int> around =
                [
                    colours[left + up], colours[pixel + up], colours[right + up], colours[left], colours[right],
                    colours[left + down], colours[pixel + down], colours[right + down],
                ];
                (uint hash, int contrast) = (Lookalikes.Mix(0, own), 0);
                foreach (int other in around)
                    (hash, contrast) = (Lookalikes.Mix(hash, other), Math.Max(contrast, Gap(own, other)));
                int slot = (int)(hash >> (32 - TableBits));
                (Contrasts[pixel], counts[slot]) = ((byte)contrast, (byte)Math.Min(counts[slot] + 1, byte.MaxValue));
                busy.Add((pixel, slot));
            }
        }

        foreach ((int pixel, int slot) in busy)
            Repeats[pixel] = counts[slot];
    }
}
