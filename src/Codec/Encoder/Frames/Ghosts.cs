using System.Drawing;
using OmegaK.Codec.Frames;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>
/// Finds the ringing that an edge leaves behind when it moves away. Those pixels have not changed in the source, so they would
/// be kept, and stay on show as an outline of what was there.
/// </summary>
internal static class Ghosts
{
    /// <summary>How far from a changed pixel a still one may be painted again.</summary>
    public const int Reach = 2;

    // An error stands out if it exceeds the contrast around it by this many times the faint noise of its quality.
    private const double NoiseShare = 2;

    /// <summary>Gives such pixels of <paramref name="source"/> their decoded values, so that they count as wrong.</summary>
    /// <param name="source">The canvas in the source's own pixels.</param>
    /// <param name="shown">The same canvas as it decodes.</param>
    /// <param name="wanted">The next frame.</param>
    public static void Expose(FrameCanvas source, FrameCanvas shown, Picture wanted, double quality)
    {
        Rectangle changed = source.Current.ChangedIn(wanted);
        if (changed.IsEmpty)
            return;
        double least = NoiseShare * Steadying.NoiseAt(quality) * wanted.Info.MaxSample / byte.MaxValue;
        Rectangle area = Rectangle.Intersect(Rectangle.Inflate(changed, Reach, Reach), wanted.Bounds);
        List<Point> still = [];
        for (int y = area.Top; y < area.Bottom; y++)
        {
            for (int x = area.Left; x < area.Right; x++)
            {
                bool isStill = IsSame(source.Current, wanted, x, y);
                if (!isStill && !IsSame(source.Backdrop, wanted, x, y))
                    continue;
                int error = Distance(isStill ? shown.Current : shown.Backdrop, new(x, y), wanted, new(x, y));
                if (error <= least || (wanted.Info.HasAlpha && wanted[x, y, wanted.Info.ColourChannels] == 0)
                    || !StandsOut(source.Current, wanted, new(x, y), error - least))
                {
                    continue;
                }

                shown.Backdrop.Pixels(x, y).CopyTo(source.Backdrop.Pixels(x, y));
                if (isStill)
                    still.Add(new(x, y));
            }
        }

        // Not before now, or one would make its neighbours seem to be near a change.
        foreach (Point pixel in still)
            shown.Current.Pixels(pixel.X, pixel.Y).CopyTo(source.Current.Pixels(pixel.X, pixel.Y));
    }

    /// <summary>Whether something near a pixel changes, and all that is near it then has less than some contrast.</summary>
    private static bool StandsOut(Picture before, Picture wanted, Point pixel, double contrast)
    {
        Rectangle near = Rectangle.Intersect(Rectangle.Inflate(new(pixel, new(1, 1)), Reach, Reach), wanted.Bounds);
        bool changes = false;
        for (int y = near.Top; y < near.Bottom; y++)
        {
            for (int x = near.Left; x < near.Right; x++)
            {
                if (Distance(wanted, pixel, wanted, new(x, y)) >= contrast)
                    return false;
                changes |= !IsSame(before, wanted, x, y);
            }
        }

        return changes;
    }

    private static bool IsSame(Picture one, Picture other, int x, int y) => one.Pixels(x, y).SequenceEqual(other.Pixels(x, y));

    private static int Distance(Picture one, Point inOne, Picture other, Point inOther)
    {
        int largest = 0;
        for (int channel = 0; channel < one.Info.ColourChannels; channel++)
            largest = Math.Max(largest, Math.Abs(one[inOne.X, inOne.Y, channel] - other[inOther.X, inOther.Y, channel]));
        return largest;
    }
}
