using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Kernels;
using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>A component's samples in the last two rows of coded units.</summary>
internal sealed class ComponentSamples(JpegFrame frame, JpegComponent component)
{
    private readonly int _stride = frame.UnitsAcross * component.Across * BlockSide;
    private readonly byte[] _samples = new byte[2 * frame.UnitsAcross * component.Across * component.Down * BlockLength];
    private readonly int[] _blended = new int[component.Width + 2];

    /// <summary>Turns a row of units, which is one of a band's, into samples.</summary>
    public void Add(JpegBand band, int unitRow)
    {
        CoefficientPlane plane = band.Planes[component.Index];
        int length = plane.Columns * BlockLength;
        for (int y = 0; y < plane.Down; y++)
        {
            Span<short> blocks = plane.Values.AsSpan(((unitRow - band.Top) * plane.Down + y) * length, length);
            JpegDct.Invert(blocks, plane.Steps, _samples.AsSpan(RowStart((unitRow * plane.Down + y) * BlockSide)), _stride);
        }
    }

    /// <summary>
    /// Row <paramref name="y"/> at the picture's full size. As in libjpeg, and so in browsers, a plane of half the size
    /// is interpolated and any other is repeated.
    /// </summary>
    public void Upsample(int y, Span<byte> row)
    {
        (int across, int down, int width) = (component.Across, component.Down, component.Width);
        (bool fullAcross, bool halfAcross) = (across == frame.MostAcross, 2 * across == frame.MostAcross && width > 2);
        (bool fullDown, bool halfDown) = (down == frame.MostDown, 2 * down == frame.MostDown);
        int nearest = y * down / frame.MostDown;
        ReadOnlySpan<byte> near = _samples.AsSpan(RowStart(nearest), width);
        if (fullAcross && fullDown)
        {
            near.CopyTo(row);
        }
        else if ((fullAcross || halfAcross) && (fullDown || halfDown))
        {
            int second = fullDown ? nearest : Math.Clamp(nearest + (y % 2 == 0 ? -1 : 1), 0, component.Height - 1);
            Interpolate(near, _samples.AsSpan(RowStart(second), width), halfAcross, row);
        }
        else
        {
            for (int x = 0; x < row.Length; x++)
                row[x] = near[x * across / frame.MostAcross];
        }
    }

    private int RowStart(int y) => y % (2 * component.Down * BlockSide) * _stride;

    /// <summary>Three parts of the nearer sample to one of the farther, down and then across.</summary>
    private void Interpolate(ReadOnlySpan<byte> near, ReadOnlySpan<byte> far, bool doubleWidth, Span<byte> row)
    {
        Span<int> blended = _blended;
        for (int x = 0; x < near.Length; x++)
            blended[x + 1] = 3 * near[x] + far[x];
        (blended[0], blended[^1]) = (blended[1], blended[^2]);

        // Halves round up and down by turns, so that the plane keeps its mean.
        for (int x = 0; x < row.Length; x++)
        {
            int odd = x & 1;
            int sum = doubleWidth ? 3 * blended[(x >> 1) + 1] + blended[(x >> 1) + 2 * odd] : 4 * blended[x + 1];
            row[x] = (byte)((sum + 8 - odd) >> 4);
        }
    }
}
