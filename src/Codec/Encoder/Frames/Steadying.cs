using System.Drawing;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Frames;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>
/// Takes out of a frame the changes that are only faint noise, which a lossy coder would turn into shimmer. A cell is compared
/// with what it was when last coded, and not with the frame before, so slow changes add up until they are coded.
/// </summary>
internal static class Steadying
{
    // In 8-bit values: the root mean square of what counts as noise at the default quality, and at any.
    private const double UsualNoise = 2.5, MostNoise = 4, UsualQuality = 75;

    // Noise has no peaks, shifts no colour, and touches much of a cell. A faint line, or a fade, fails one of these.
    private const double PeakShare = 4, ShiftShare = 0.3, LeastTouched = 0.25;

    /// <summary>Gives such cells of <paramref name="frame"/> the pixels of <paramref name="coded"/>.</summary>
    public static void Apply(Picture frame, Picture coded, double quality)
    {
        // How large a 16-bit difference looks depends on the range and the curve.
        if (frame.Info.BitDepth != 8)
            return;
        double noise = Math.Min(NoiseAt(quality), MostNoise);
        foreach (Rectangle cell in Areas.Squares(coded.ChangedIn(frame), SourceMap.CellSide))
        {
            if (IsNoise(frame, coded, cell, noise))
                frame.Paste(cell.Location, coded, cell);
        }
    }

    /// <summary>In 8-bit values. It follows the quantiser's step.</summary>
    public static double NoiseAt(double quality)
    {
        double rise = QualityScale.LogStep(quality, Tune.Perceptual) - QualityScale.LogStep(UsualQuality, Tune.Perceptual);
        return UsualNoise * Math.Pow(2, rise / Fixed.Octave);
    }

    private static bool IsNoise(Picture frame, Picture coded, Rectangle cell, double noise)
    {
        (int channels, int colours, int pixels) = (frame.Info.Channels, frame.Info.ColourChannels, cell.Width * cell.Height);
        (int squares, int touched) = (0, 0);
        Span<int> sums = stackalloc int[channels];
        for (int y = cell.Top; y < cell.Bottom; y++)
        {
            Span<byte> now = frame.Pixels(cell.X, y, cell.Width), then = coded.Pixels(cell.X, y, cell.Width);
            for (int at = now.CommonPrefixLength(then); at < now.Length; at++)
            {
                int change = now[at] - then[at];
                if (Math.Abs(change) > (at % channels < colours ? PeakShare * noise : 0))
                    return false;
                (squares, touched) = (squares + change * change, touched + (change == 0 ? 0 : 1));
                sums[at % channels] += change;
            }
        }

        foreach (int sum in sums)
        {
            if (Math.Abs(sum) > ShiftShare * noise * pixels)
                return false;
        }

        return squares <= noise * noise * pixels * colours && touched >= LeastTouched * pixels * colours;
    }
}
