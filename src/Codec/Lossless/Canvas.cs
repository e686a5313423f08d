using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// A number for each sample of a tile, interleaved and with margins, so that a pixel's neighbours in one row are one
/// vector. Four such rows are the window that a predictor weighs.
/// </summary>
internal sealed class Canvas
{
    public const int WindowSize = WindowKernel.Rows * WindowKernel.Lanes;

    private const int RowsAbove = WindowKernel.Rows - 1;
    private const int Margin = WindowKernel.Lanes;

    private readonly int _ownRowStart;
    private readonly int _rowAboveStart;
    private readonly int _height, _keptRows;
    private int _top = -RowsAbove;

    /// <param name="keptRows">If fewer than the height, earlier rows are forgotten each time that so many have ended.</param>
    public Canvas(int width, int height, int channels, int keptRows, Loan? loan)
    {
        (_height, _keptRows) = (height, Math.Min(keptRows, height));
        (Width, Channels, Stride) = (width, channels, (width + 2 * Margin) * channels);
        Cells = Loan.Zeros<short>(loan, Stride * (RowsAbove + _keptRows + 1));
        _ownRowStart = RowStart(channels, 0) * channels;
        _rowAboveStart = RowStart(channels, -1) * channels - Stride;
    }

    public int Width { get; }

    public int Channels { get; }

    public int Stride { get; }

    public short[] Cells { get; }

    /// <summary>The place in a window of a neighbour's channel, or −1 if the window does not hold the whole neighbour.</summary>
    public static int Lane(int channels, int dx, int dy, int channel)
    {
        int first = (dx - RowStart(channels, dy)) * channels;
        return first >= 0 && first + channels <= WindowKernel.Lanes ? -dy * WindowKernel.Lanes + first + channel : -1;
    }

    /// <summary>The first cell of a pixel.</summary>
    public int At(int x, int y) => (y - _top) * Stride + (x + Margin) * Channels;

    /// <summary>The weighted sum of the window of the pixel at a cell, modulo 2^32.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Weigh(int pixel, ReadOnlySpan<short> weights) =>
        WindowKernel.Dot(Cells, pixel + _ownRowStart, pixel + _rowAboveStart, (ushort)Stride, weights);

    /// <summary>
    /// Fills the margins that a finished row decides: its right, the next row's left, and all above the first.
    /// </summary>
    public void EndRow(int y)
    {
        Repeat(At(Width - 1, y), At(Width, y));
        Repeat(At(0, y), At(-Margin, y + 1));
        if (y == 0)
            FillAbove();
        else if ((y + 1) % _keptRows == 0 && y + 1 < _height)
            Slide();
    }

    private void FillAbove()
    {
        Repeat(At(0, 0), At(-Margin, 0));
        for (int above = 1; above <= RowsAbove; above++)
            Array.Copy(Cells, At(-Margin, 0), Cells, At(-Margin, -above), Stride);
    }

    // What stays is the rows above the next one, and its left margin.
    private void Slide()
    {
        int kept = (RowsAbove + 1) * Stride;
        Array.Copy(Cells, _keptRows * Stride, Cells, 0, kept);
        Cells.AsSpan(kept).Clear();
        _top += _keptRows;
    }

    // A pixel's own row of the window ends with the pixel, and the rows above are centred on it.
    private static int RowStart(int channels, int dy) =>
        dy == 0 ? 1 - WindowKernel.Lanes / channels : -(WindowKernel.Lanes / 2 / channels);

    private void Repeat(int pixel, int margin)
    {
        for (int cell = margin; cell < margin + Margin * Channels; cell += Channels)
            Array.Copy(Cells, pixel, Cells, cell, Channels);
    }
}
