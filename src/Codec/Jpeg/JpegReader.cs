using OmegaK.Codec.Jpeg.Model;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Jpeg;

/// <summary>Reads sequential and progressive JPEG, with the compressed bytes and two bands of samples in memory.</summary>
internal sealed class JpegReader : RowReader
{
    private readonly JpegFrame _frame;
    private readonly List<JpegScan> _scans;
    private readonly bool _isLumaChroma;
    private readonly byte[][] _planes;
    private int _bands;

    private JpegReader(PictureInfo info, JpegSegments file, bool isLumaChroma) : base(info)
    {
        (_frame, _scans, _isLumaChroma) = (file.Frame, file.Scans, isLumaChroma);
        _planes = [.. _frame.Components.Select(_ => new byte[info.Width])];
    }

    public static PictureReader Open(ByteSource source, ReadOptions options)
    {
        var file = new JpegSegments(source, options);
        if (file.LacksEnd)
            CheckComplete(source, options);
        PictureMetadata metadata = file.Metadata.Finish(options.Warn);
        if (file.Frame.Components.Length == 4)
            IccProfiles.CheckPlainCmyk(metadata);
        return new JpegReader(InfoOf(file.Frame) with { Metadata = metadata }, file, IsLumaChroma(file));
    }

    /// <summary>Opens a JPEG stream inside a TIFF file, whose own tags say what the components mean.</summary>
    public static PictureReader OpenEmbedded(ByteSource source, ReadOptions options, bool isLumaChroma)
    {
        var file = new JpegSegments(source, options);
        return new JpegReader(InfoOf(file.Frame), file, isLumaChroma);
    }

    /// <summary>A whole file's coefficients, as one band.</summary>
    public static CoefficientPlane[] ReadCoefficients(byte[] jpeg)
    {
        var file = new JpegSegments(new ByteSource(jpeg, "JPEG"), new ReadOptions());
        JpegFrame frame = file.Frame;
        int bands = JpegFrame.DivideUp(frame.Height, JpegFrame.BlockSide * frame.MostDown);
        CoefficientPlane[] planes = [.. frame.Components.Select(
            c => new CoefficientPlane(frame.UnitsAcross * c.Across, bands * c.Down, c.Across, c.Down, c.Steps))];
        for (int band = 0; band < bands; band++)
        {
            file.Scans.ForEach(scan => scan.DecodeBand(band));
            for (int c = 0; c < planes.Length; c++)
                frame.Components[c].MoveBand(band, planes[c].Values);
        }
        return planes;
    }

    protected override void ReadRow(int y, Span<byte> row)
    {
        // Interpolating a band's last row takes the first row of the next.
        for (int needed = Math.Min(y + 1, Info.Height - 1) / (JpegFrame.BlockSide * _frame.MostDown); _bands <= needed; _bands++)
        {
            foreach (JpegScan scan in _scans)
                scan.DecodeBand(_bands);
            foreach (JpegComponent component in _frame.Components)
                component.FinishBand(_bands);
        }
        for (int c = 0; c < _planes.Length; c++)
            _frame.Components[c].Upsample(y, _planes.Length == 1 ? row : _planes[c]);
        if (_planes.Length > 1)
            Interleave(row);
        if (_planes.Length == 4)
            ApplyBlack(row);
    }

    /// <summary>A trial reading, so that a file that was cut short is refused before most of it has been encoded.</summary>
    private static void CheckComplete(ByteSource source, ReadOptions options)
    {
        source.Position = 0;
        using PictureReader trial = OpenEmbedded(source, options, isLumaChroma: false);
        byte[] row = new byte[trial.Info.RowBytes];
        for (int y = 0; y < trial.Info.Height; y++)
            trial.ReadRows(row);
    }

    private static PictureInfo InfoOf(JpegFrame frame) => new(frame.Width, frame.Height, Math.Min(frame.Components.Length, 3));

    /// <summary>JPEG itself does not say. These are libjpeg's rules, which every viewer follows.</summary>
    private static bool IsLumaChroma(JpegSegments file) => file.Frame.Components switch
    {
        { Length: 3 } when file.Metadata.IsJfif => true,
        _ when file.Metadata.AdobeTransform is int transform => transform != 0,
        [{ Id: 'R' }, { Id: 'G' }, { Id: 'B' }] => false,
        var components => components.Length == 3,
    };

    private static byte Clamp(int value) => (uint)value <= byte.MaxValue ? (byte)value : (byte)(~value >> 31);

    private void Interleave(Span<byte> row)
    {
        // JFIF's matrix, with 16 bits of fraction.
        const int RedFromCr = 91881, GreenFromCb = 22554, GreenFromCr = 46802, BlueFromCb = 116130, Half = 1 << 15;
        (byte[] first, byte[] second, byte[] third) = (_planes[0], _planes[1], _planes[2]);
        for (int x = 0; x < first.Length; x++)
        {
            (int luma, int cb, int cr) = ((first[x] << 16) + Half, second[x] - 128, third[x] - 128);
            Span<byte> pixel = row.Slice(3 * x, 3);
            pixel[0] = _isLumaChroma ? Clamp((luma + RedFromCr * cr) >> 16) : first[x];
            pixel[1] = _isLumaChroma ? Clamp((luma - GreenFromCb * cb - GreenFromCr * cr) >> 16) : second[x];
            pixel[2] = _isLumaChroma ? Clamp((luma + BlueFromCb * cb) >> 16) : third[x];
        }
    }

    /// <summary>Each colour is (1 - ink)(1 - black). Inks are stored inverted, and YCCK inverts the first three again.</summary>
    private void ApplyBlack(Span<byte> row)
    {
        for (int i = 0; i < row.Length; i++)
            row[i] = (byte)(((_isLumaChroma ? byte.MaxValue - row[i] : row[i]) * _planes[3][i / 3] + 127) / byte.MaxValue);
    }
}
