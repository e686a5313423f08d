using OmegaK.Codec;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Metrics;

namespace OmegaK.Cli.Conversion;

/// <summary>
/// Tells a copy of a picture, lossy or not, from another picture. Coding error is spread over the picture and mostly cancels
/// within a block. The next shot of a burst, another exposure or one changed word moves the means of whole blocks.
/// </summary>
internal static class Likeness
{
    private const int Side = 8, Channels = SampleRows.Alpha + 1;

    // In levels of 255. Copies of the training photos stay within these down to a quality of about 10.
    private const double MostTypicalShift = 6, Rounding = 1;

    // The blocks' typical and largest shifts, over the samples' typical error.
    private const double TypicalShare = 0.6, LargestShare = 6;

    public static bool Holds(OmkAnimation a, OmkAnimation b) => a.FrameCount == b.FrameCount
        && a.Frames.Zip(b.Frames).All(pair => Holds(pair.First.Picture.OpenReader(), pair.Second.Picture.OpenReader()));

    public static bool Holds(PictureReader a, PictureReader b)
    {
        (int width, int height) = (a.Info.Width, a.Info.Height);
        if ((width, height) != (b.Info.Width, b.Info.Height) || ExifFields.Disagree(a.Info.Metadata.Exif, b.Info.Metadata.Exif))
            return false;
        Picture stripA = new(a.Info with { Height = Side }), stripB = new(b.Info with { Height = Side });
        var errors = new Errors(width);
        for (int top = 0; top < height; top += Side)
        {
            int rows = Math.Min(Side, height - top);
            a.ReadRows(stripA.Samples.Span[..(rows * a.Info.RowBytes)]);
            b.ReadRows(stripB.Samples.Span[..(rows * b.Info.RowBytes)]);
            errors.Add(stripA, stripB, rows);
        }

        // At face value, any two pictures of 10 bits in 16 are the same black.
        int range = a.Info.BitDepth == 16 && b.Info.BitDepth == 16 ? SampleSurvey.TopOf(errors.Largest) : SampleRows.Full;
        return errors.AreOfCoding((double)width * height * 3, gain: (double)SampleRows.Full / range);
    }

    private sealed class Errors(int width)
    {
        private readonly ushort[] _rowA = new ushort[width], _rowB = new ushort[width], _scratch = new ushort[width];
        private readonly double[] _sums = new double[(width + Side - 1) / Side];
        private double _squares, _shiftSquares, _largestShift;

        /// <summary>The largest colour sample of either picture.</summary>
        public int Largest { get; private set; }

        public void Add(Picture a, Picture b, int rows)
        {
            for (int channel = 0; channel < Channels; channel++)
            {
                Array.Clear(_sums);
                for (int y = 0; y < rows; y++)
                {
                    // Over black, colour that no one sees counts for nothing.
                    SampleRows.ReadOver(0, a, y, channel, _rowA, _scratch);
                    SampleRows.ReadOver(0, b, y, channel, _rowB, _scratch);
                    for (int x = 0; x < width; x++)
                    {
                        double error = (_rowA[x] - _rowB[x]) * (255.0 / SampleRows.Full);
                        _squares += error * error;
                        _sums[x / Side] += error;
                        if (channel != SampleRows.Alpha)
                            Largest = Math.Max(Largest, Math.Max(_rowA[x], _rowB[x]));
                    }
                }

                foreach (double sum in _sums)
                {
                    _shiftSquares += sum * sum / (Side * Side);
                    _largestShift = Math.Max(_largestShift, Math.Abs(sum) / (Side * Side));
                }
            }
        }

        public bool AreOfCoding(double samples, double gain)
        {
            double error = gain * Math.Sqrt(_squares / samples), shift = gain * Math.Sqrt(_shiftSquares / samples);
            return shift <= Math.Min(MostTypicalShift, TypicalShare * error + Rounding)
                && gain * _largestShift <= LargestShare * (error + Rounding);
        }
    }
}
