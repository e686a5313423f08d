using System.Drawing;
using System.Numerics;

namespace OmegaK.Codec.Lossless;

/// <summary>Some channels of one tile, each as a plane of its own.</summary>
internal sealed class Planes(int width, int height, int count, int bitDepth)
{
    private readonly ushort[] _samples = new ushort[width * height * count];

    public int Width => width;

    public int Height => height;

    public int Count => count;

    public int BitDepth => bitDepth;

    public Span<ushort> this[int plane] => _samples.AsSpan(plane * width * height, width * height);

    public Span<ushort> Row(int plane, int y) => _samples.AsSpan((plane * height + y) * width, width);

    public static Planes Split(Picture picture, Rectangle area, Range channels)
    {
        int step = picture.Info.Channels;
        (int first, int count) = channels.GetOffsetAndLength(step);
        var planes = new Planes(area.Width, area.Height, count, picture.Info.BitDepth);
        for (int y = 0; y < area.Height; y++)
        {
            for (int plane = 0; plane < count; plane++)
            {
                int start = area.X * step + first + plane;
                if (planes.BitDepth == 8)
                    Gather(picture.Row(area.Y + y)[start..], step, planes.Row(plane, y));
                else
                    Gather(picture.WideRow(area.Y + y)[start..], step, planes.Row(plane, y));
            }
        }

        return planes;
    }

    /// <summary>Copies the planes into a picture with their corner at a point; what falls outside it is left out.</summary>
    public void Merge(Picture picture, Point corner, int firstChannel)
    {
        int step = picture.Info.Channels;
        var area = Rectangle.Intersect(new(corner.X, corner.Y, width, height), new(0, 0, picture.Info.Width, picture.Info.Height));
        for (int y = area.Top; y < area.Bottom; y++)
        {
            for (int plane = 0; plane < count; plane++)
            {
                int start = area.X * step + firstChannel + plane;
                ReadOnlySpan<ushort> row = Row(plane, y - corner.Y).Slice(area.X - corner.X, area.Width);
                if (bitDepth == 8)
                    Scatter(row, picture.Row(y)[start..], step);
                else
                    Scatter(row, picture.WideRow(y)[start..], step);
            }
        }
    }

    private static void Gather<T>(Span<T> interleaved, int step, Span<ushort> row) where T : IBinaryInteger<T>
    {
        for (int x = 0; x < row.Length; x++)
            row[x] = ushort.CreateTruncating(interleaved[x * step]);
    }

    private static void Scatter<T>(ReadOnlySpan<ushort> row, Span<T> interleaved, int step) where T : IBinaryInteger<T>
    {
        for (int x = 0; x < row.Length; x++)
            interleaved[x * step] = T.CreateTruncating(row[x]);
    }
}
