using System.Drawing;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>Turns bands of coefficients into the rows of a region, as they are stored and not yet upright.</summary>
internal sealed class JpegPixels : RowReader
{
    private readonly JpegFrame _frame;
    private readonly IEnumerator<JpegBand> _bands;
    private readonly Rectangle _region;
    private readonly bool _isLumaChroma;
    private readonly ComponentSamples[] _samples;
    private readonly byte[][] _planes;
    private JpegBand? _band;
    private int _nextUnitRow;

    /// <param name="info">The whole picture. A fourth component is black, unless this has a channel for it.</param>
    /// <param name="bands">From the top down. They must cover <see cref="UnitRowsFor"/> the region.</param>
    public JpegPixels(PictureInfo info, JpegFrame frame, bool isLumaChroma, IEnumerable<JpegBand> bands, Rectangle region)
        : base(info with { Width = region.Width, Height = region.Height })
    {
        (_frame, _isLumaChroma, _bands, _region) = (frame, isLumaChroma, bands.GetEnumerator(), region);
        _samples = [.. frame.Components.Select(component => new ComponentSamples(frame, component))];
        _planes = [.. frame.Components.Select(_ => new byte[frame.Width])];
        _nextUnitRow = UnitRowsFor(frame, region).First;
    }

    /// <summary>Interpolating a row takes the rows above and below it.</summary>
    public static (int First, int Last) UnitRowsFor(JpegFrame frame, Rectangle region) =>
        (UnitRowOf(frame, region.Top - 1), UnitRowOf(frame, region.Bottom));

    protected override void ReadRow(int y, Span<byte> row)
    {
        y += _region.Top;
        for (; _nextUnitRow <= UnitRowOf(_frame, y + 1); _nextUnitRow++)
        {
            while (_band is null || _band.Bottom <= _nextUnitRow)
                _band = _bands.MoveNext() ? _bands.Current : throw new InvalidOperationException("A read has failed already.");
            foreach (ComponentSamples samples in _samples)
                samples.Add(_band, _nextUnitRow);
        }

        for (int c = 0; c < _planes.Length; c++)
            _samples[c].Upsample(y, _planes[c]);
        if (_planes.Length == 1)
            Plane(0).CopyTo(row);
        else if (_planes.Length == 2)
            Scatter(0, row);
        else
            Interleave(row);
        if (Info.HasAlpha)
            Scatter(_planes.Length - 1, row);
        else if (_planes.Length == 4)
            ApplyBlack(row);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _bands.Dispose();
        base.Dispose(disposing);
    }

    private static int UnitRowOf(JpegFrame frame, int y) =>
        Math.Clamp(y, 0, frame.Height - 1) / (JpegFrame.BlockSide * frame.MostDown);

    private ReadOnlySpan<byte> Plane(int index) => _planes[index].AsSpan(_region.Left, _region.Width);

    private static byte Clamp(int value) => (uint)value <= byte.MaxValue ? (byte)value : (byte)(~value >> 31);

    private void Scatter(int channel, Span<byte> row)
    {
        ReadOnlySpan<byte> plane = Plane(channel);
        for (int x = 0; x < plane.Length; x++)
            row[x * _planes.Length + channel] = plane[x];
    }

    private void Interleave(Span<byte> row)
    {
        // JFIF's matrix, with 16 bits of fraction.
        const int RedFromCr = 91881, GreenFromCb = 22554, GreenFromCr = 46802, BlueFromCb = 116130, Half = 1 << 15;
        ReadOnlySpan<byte> first = Plane(0), second = Plane(1), third = Plane(2);
        int channels = Info.Channels;
        for (int x = 0; x < first.Length; x++)
        {
            (int luma, int cb, int cr) = ((first[x] << 16) + Half, second[x] - 128, third[x] - 128);
            Span<byte> pixel = row.Slice(channels * x, 3);
            pixel[0] = _isLumaChroma ? Clamp((luma + RedFromCr * cr) >> 16) : first[x];
            pixel[1] = _isLumaChroma ? Clamp((luma - GreenFromCb * cb - GreenFromCr * cr) >> 16) : second[x];
            pixel[2] = _isLumaChroma ? Clamp((luma + BlueFromCb * cb) >> 16) : third[x];
        }
    }

    /// <summary>Each colour is (1 - ink)(1 - black). Inks are stored inverted, and YCCK inverts the first three again.</summary>
    private void ApplyBlack(Span<byte> row)
    {
        ReadOnlySpan<byte> black = Plane(3);
        for (int i = 0; i < row.Length; i++)
            row[i] = (byte)(((_isLumaChroma ? byte.MaxValue - row[i] : row[i]) * black[i / 3] + 127) / byte.MaxValue);
    }
}
