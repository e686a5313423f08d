using OmegaK.Codec.Jpeg;
using OmegaK.Codec.Jpeg.Model;

namespace OmegaK.Codec.Encoder.Jpeg;

/// <summary>A size that a JPEG is far from reaching when it is repacked.</summary>
internal static class LeastRepackedSize
{
    /// <summary>A photo takes four to five bits for each such coefficient.</summary>
    private const double BitsEach = 1.5;

    private const int Length = CoefficientPlane.BlockLength;

    /// <summary>Counts the AC coefficients that are neither zero nor as large as in the block to the left or above.</summary>
    public static long Of(ParsedJpeg jpeg)
    {
        ScanReader[] scans = jpeg.OpenScans();
        JpegFrame frame = jpeg.File.Frame;
        JpegBand band = JpegBand.Blank(frame, 0, 1), above = JpegBand.Blank(frame, 0, 1);
        long count = 0;
        for (int row = 0; row < frame.UnitsDown; row++)
        {
            (band, above) = (above with { Top = row, Bottom = row + 1 }, band);
            band.Clear();
            Array.ForEach(scans, scan => scan.Read(band));
            count += band.Planes.Zip(above.Planes, CountNew).Sum();
        }

        return (long)(count * BitsEach / 8);
    }

    private static long CountNew(CoefficientPlane plane, CoefficientPlane above)
    {
        (short[] values, int stride, long count) = (plane.Values, plane.Columns * Length, 0);
        for (int i = Length; i < values.Length; i++)
        {
            if (values[i] != 0 && i % Length != 0 && values[i] != values[i - Length])
                count += values[i] != (i < stride ? above.Values[^(stride - i)] : values[i - stride]) ? 1 : 0;
        }

        return count;
    }
}
