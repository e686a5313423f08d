using OmegaK.Cli.Plots;
using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;

namespace OmegaK.Cli.Report;

/// <summary>The pictures of the HTML report.</summary>
internal sealed class ReportPictures(ImageReport report)
{
    // Larger pictures are shrunk, so that the page stays small enough to mail.
    private const int LongestSide = 1024;

    private readonly BlockPoints _blocks = report.Blocks;

    public Picture Original() => Shrunk(block => Array.ConvertAll(_blocks.Points[block].ToArray(), sample => (double)sample));

    /// <summary>Each block as its projection on its flat.</summary>
    public Picture Projected()
    {
        Flat[] flats = [.. report.Count.Clusters.Zip(report.Count.Dimensions, (cluster, axes) => cluster.Flat.Leading(axes))];
        return Shrunk(block => flats[report.Count.Labels[block]].Project(_blocks.Points[block]));
    }

    /// <summary>One pixel for each block, in its cluster's colour.</summary>
    public Picture Map() => new(
        new PictureInfo(_blocks.Columns, _blocks.Rows),
        report.Count.Labels.Select(Palette.Of).SelectMany(colour => new[] { colour.R, colour.G, colour.B }).ToArray());

    /// <summary>A point of the blocks' space, such as a centre, as the block that it is.</summary>
    public Picture Tile(IEnumerable<double> samples) =>
        new(new PictureInfo(BlockPoints.Side, BlockPoints.Side, _blocks.Channels), samples.Select(ToByte).ToArray());

    /// <summary>A direction as a block around mid-grey, at full contrast.</summary>
    public Picture AxisTile(IReadOnlyList<double> axis)
    {
        double largest = axis.Max(Math.Abs);
        return Tile(axis.Select(value => BlockPoints.Peak / 2 * (1 + value / largest)));
    }

    private static byte ToByte(double sample) => byte.CreateSaturating(sample + 0.5);

    private Picture Shrunk(Func<int, double[]> samplesOf)
    {
        var (width, height, channels) = (report.Picture.Info.Width, report.Picture.Info.Height, _blocks.Channels);
        int factor = (Math.Max(width, height) - 1) / LongestSide + 1;
        var info = new PictureInfo((width - 1) / factor + 1, (height - 1) / factor + 1, channels);
        double[] sums = new double[info.RowBytes * info.Height], counts = new double[sums.Length];
        for (int block = 0; block < _blocks.Points.Count; block++)
        {
            double[] samples = samplesOf(block);
            int left = block % _blocks.Columns * BlockPoints.Side, top = block / _blocks.Columns * BlockPoints.Side;
            for (int i = 0; i < samples.Length; i++)
            {
                int x = left + i / channels % BlockPoints.Side, y = top + i / channels / BlockPoints.Side;
                if (x >= width || y >= height)
                    continue;
                int at = y / factor * info.RowBytes + x / factor * channels + i % channels;
                sums[at] += samples[i];
                counts[at]++;
            }
        }

        return new Picture(info, sums.Zip(counts, (sum, count) => ToByte(sum / count)).ToArray());
    }
}
