using OmegaK.Codec.Kernels;
using static OmegaK.Codec.Jpeg.JpegFrame;

namespace OmegaK.Codec.Jpeg;

/// <summary>One plane of a JPEG picture: the coefficients of the band being decoded, and the samples of the last two.</summary>
internal sealed class JpegComponent
{
    private readonly JpegFrame _frame;
    private readonly int _blocksAcross;
    private readonly short[] _coefficients;
    private readonly byte[] _samples;
    private readonly int[] _blended;

    public JpegComponent(JpegFrame frame, int id, int across, int down, int table)
    {
        (_frame, Id, Across, Down, Table) = (frame, id, across, down, table);
        (Width, Height) = (DivideUp(frame.Width * across, frame.MostAcross), DivideUp(frame.Height * down, frame.MostDown));
        _blocksAcross = frame.UnitsAcross * across;
        _coefficients = new short[_blocksAcross * down * BlockLength];
        _samples = new byte[2 * _coefficients.Length];
        _blended = new int[Width + 2];
    }

    public int Id { get; }

    /// <summary>Blocks across a coded unit.</summary>
    public int Across { get; }

    /// <summary>Blocks down a coded unit.</summary>
    public int Down { get; }

    public int Table { get; }

    public int Width { get; }

    public int Height { get; }

    /// <summary>The quantisation table as it stood at this component's first scan; empty until then.</summary>
    public ushort[] Steps { get; set; } = [];

    /// <summary>A bit for each coefficient that the scans give in full.</summary>
    public ulong Finished { get; set; }

    private int Stride => _blocksAcross * BlockSide;

    public Span<short> Block(int x, int rowInBand) =>
        _coefficients.AsSpan((rowInBand * _blocksAcross + x) * BlockLength, BlockLength);

    /// <summary>Moves the band's coefficients out, and clears them for the next.</summary>
    public void MoveBand(int band, short[] plane)
    {
        _coefficients.CopyTo(plane, band * _coefficients.Length);
        Array.Clear(_coefficients);
    }

    /// <summary>Turns the band's coefficients into samples, and clears them for the next.</summary>
    public void FinishBand(int band)
    {
        for (int y = 0; y < Down; y++)
        {
            Span<short> blocks = _coefficients.AsSpan(y * _blocksAcross * BlockLength, _blocksAcross * BlockLength);
            JpegDct.Invert(blocks, Steps, _samples.AsSpan(RowStart((band * Down + y) * BlockSide)), Stride);
        }
        Array.Clear(_coefficients);
    }

    /// <summary>
    /// Row <paramref name="y"/> at the picture's full size. As in libjpeg, and so in browsers, a plane of half the size
    /// is interpolated and any other is repeated.
    /// </summary>
    public void Upsample(int y, Span<byte> row)
    {
        (bool fullAcross, bool halfAcross) = (Across == _frame.MostAcross, 2 * Across == _frame.MostAcross && Width > 2);
        (bool fullDown, bool halfDown) = (Down == _frame.MostDown, 2 * Down == _frame.MostDown);
        int nearest = y * Down / _frame.MostDown;
        ReadOnlySpan<byte> near = _samples.AsSpan(RowStart(nearest), Width);
        if (fullAcross && fullDown)
        {
            near.CopyTo(row);
        }
        else if ((fullAcross || halfAcross) && (fullDown || halfDown))
        {
            int second = fullDown ? nearest : Math.Clamp(nearest + (y % 2 == 0 ? -1 : 1), 0, Height - 1);
            Interpolate(near, _samples.AsSpan(RowStart(second), Width), halfAcross, row);
        }
        else
        {
            for (int x = 0; x < row.Length; x++)
                row[x] = near[x * Across / _frame.MostAcross];
        }
    }

    private int RowStart(int y) => y % (2 * Down * BlockSide) * Stride;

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
