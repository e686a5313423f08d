using OmegaK.Clustering;
using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Analysis;

/// <summary>
/// A picture as the paper sees it: each 8×8 block is a point, with its samples from 0 to 255 as coordinates, pixel by pixel.
/// Alpha is left out, and a block that overhangs the picture repeats its edge.
/// </summary>
internal sealed class BlockPoints
{
    public const int Side = 8;
    public const float Peak = byte.MaxValue;

    public BlockPoints(Picture picture)
    {
        var info = picture.Info;
        (Columns, Rows, Channels) = ((info.Width - 1) / Side + 1, (info.Height - 1) / Side + 1, info.ColourChannels);
        int dimension = Side * Side * Channels;
        if ((long)Columns * Rows * dimension > Array.MaxLength)
            throw new OmkException($"a picture of {info.Width}×{info.Height} pixels has too many blocks to analyse");

        float[] values = new float[Columns * Rows * dimension];
        ushort[] row = new ushort[info.Width];
        for (int y = 0; y < Rows * Side; y++)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                SampleRows.Read(picture, Math.Min(y, info.Height - 1), channel, row);
                for (int x = 0; x < Columns * Side; x++)
                {
                    int block = y / Side * Columns + x / Side, coordinate = (y % Side * Side + x % Side) * Channels + channel;
                    values[block * dimension + coordinate] = row[Math.Min(x, info.Width - 1)] / (SampleRows.Full / Peak);
                }
            }
        }

        Points = new Points(values, dimension);
    }

    /// <summary>The blocks, in raster order.</summary>
    public Points Points { get; }

    public int Columns { get; }

    public int Rows { get; }

    /// <summary>3 for colour, and 1 for grey.</summary>
    public int Channels { get; }

    /// <summary>The most memory that a picture's points take.</summary>
    public static long Bytes(PictureInfo info) =>
        (long)(info.Width + Side) * (info.Height + Side) * info.ColourChannels * sizeof(float);

    /// <summary>The PSNR of a squared error that is summed over all the blocks.</summary>
    public double Psnr(double error) => 10 * Math.Log10(ErrorAt(psnr: 0) / error);

    /// <summary>The squared error, summed over all the blocks, that has this PSNR.</summary>
    public double ErrorAt(double psnr) => (double)Points.Count * Points.Dimension * Peak * Peak / Math.Pow(10, psnr / 10);
}
