using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossless;

/// <summary>A sample that a predictor weighs: a channel of a neighbour, and its place in the window.</summary>
internal readonly record struct Tap(int Dx, int Dy, int Channel, int Lane);

/// <summary>The order in which a predictor takes up a pixel's neighbours.</summary>
internal static class Neighbourhood
{
    /// <summary>No neighbour is further than this along either axis.</summary>
    public const int Reach = 4;

    private static readonly (int Dx, int Dy)[] Nearest =
    [
        .. from dy in Enumerable.Range(0, WindowKernel.Rows)
           from dx in Enumerable.Range(-Reach, 2 * Reach + 1)
           where dy > 0 || dx < 0
           orderby dx * dx + dy * dy, dy, dx
           select (dx, -dy),
    ];

    /// <summary>
    /// Every channel of up to a number of the nearest neighbours, the left one first, and then the pixel's own channels.
    /// A channel is predicted from all the taps before its own.
    /// </summary>
    public static Tap[] Taps(int channels, int pixels) =>
    [
        .. from pixel in Nearest.Where(p => Canvas.Lane(channels, p.Dx, p.Dy, 0) >= 0).Take(pixels).Append((Dx: 0, Dy: 0))
           from channel in Enumerable.Range(0, channels)
           select new Tap(pixel.Dx, pixel.Dy, channel, Canvas.Lane(channels, pixel.Dx, pixel.Dy, channel)),
    ];
}
