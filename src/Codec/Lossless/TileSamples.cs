using System.Drawing;
using System.Numerics;
using OmegaK.Codec.Container;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Some channels of one tile, interleaved, at sixteen bits whatever their depth.</summary>
/// <param name="buffer">Memory to use again, which may be longer than the samples.</param>
internal sealed class TileSamples(int width, int height, int channels, int bitDepth, ushort[]? buffer = null)
{
    public int Width => width;

    public int Height => height;

    public int Channels => channels;

    public int BitDepth => bitDepth;

    public ushort[] Values { get; } = buffer ?? new ushort[width * height * channels];

    public static long Bytes(Size size, int channels) => (long)size.Width * size.Height * channels * sizeof(ushort);

    public Span<ushort> Row(int y) => Values.AsSpan(y * width * channels, width * channels);

    public static TileSamples Borrow(Loan? loan, int width, int height, int channels, int bitDepth) =>
        new(width, height, channels, bitDepth, Loan.Zeros<ushort>(loan, width * height * channels));

    public static TileSamples Cut(Picture picture, Rectangle area, Range channels)
    {
        int step = picture.Info.Channels;
        (int first, int count) = channels.GetOffsetAndLength(step);
        var tile = new TileSamples(area.Width, area.Height, count, picture.Info.BitDepth);
        for (int y = 0, start = area.X * step + first; y < area.Height; y++)
        {
            if (tile.BitDepth == 8)
                Copy(picture.Row(area.Y + y)[start..], step, tile.Row(y), count, area.Width, count);
            else
                Copy(picture.WideRow(area.Y + y)[start..], step, tile.Row(y), count, area.Width, count);
        }

        return tile;
    }

    /// <summary>Copies the samples into a picture with their corner at a point; what falls outside it is left out.</summary>
    public void Paste(Picture picture, Point corner, int firstChannel)
    {
        int step = picture.Info.Channels;
        var area = new Rectangle(0, 0, picture.Info.Width, picture.Info.Height);
        area.Intersect(new(corner.X, corner.Y, width, height));
        for (int y = area.Top, start = area.X * step + firstChannel; y < area.Bottom; y++)
        {
            Span<ushort> row = Row(y - corner.Y)[((area.X - corner.X) * channels)..];
            if (bitDepth == 8)
                Copy(row, channels, picture.Row(y)[start..], step, area.Width, channels);
            else
                Copy(row, channels, picture.WideRow(y)[start..], step, area.Width, channels);
        }
    }

    /// <summary>The tile that these samples are stored for.</summary>
    public TileSamples Enlarge(Enlargement enlargement, Size size)
    {
        var large = new TileSamples(size.Width, size.Height, channels, bitDepth);
        int[] places = [.. Enumerable.Range(0, size.Width * channels)
            .Select(i => enlargement.Across.Stored(i / channels) * channels + i % channels)];
        for (int y = 0; y < size.Height; y++)
        {
            Span<ushort> from = Row(enlargement.Down.Stored(y)), to = large.Row(y);
            for (int i = 0; i < to.Length; i++)
                to[i] = from[places[i]];
        }

        return large;
    }

    private static void Copy<TFrom, TTo>(Span<TFrom> from, int fromStep, Span<TTo> to, int toStep, int pixels, int count)
        where TFrom : unmanaged, IBinaryInteger<TFrom> where TTo : unmanaged, IBinaryInteger<TTo>
    {
        if (fromStep == toStep)
        {
            SampleKernel.Convert<TFrom, TTo>(from[..(pixels * count)], to);
            return;
        }

        for (int channel = 0; channel < count; channel++)
        {
            for (int x = 0; x < pixels; x++)
                to[x * toStep + channel] = TTo.CreateTruncating(from[x * fromStep + channel]);
        }
    }
}
