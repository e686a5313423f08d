namespace OmegaK.Codec.Metrics;

/// <summary>How far two pictures' samples lie apart. Colour that is transparent in both does not count.</summary>
/// <param name="Psnr">Of red, green and blue together, in decibels; infinite when they are equal.</param>
/// <param name="Largest">The largest error of any sample, alpha included, in steps of the deeper picture.</param>
internal readonly record struct PixelError(double Psnr, int Largest)
{
    public static PixelError Between(Picture a, Picture b)
    {
        SampleRows.RequireSameSize(a.Info, b.Info);
        int width = a.Info.Width, largest = 0;
        ushort[] rowA = new ushort[width], rowB = new ushort[width], seen = new ushort[width];
        double squares = 0, samples = 0;
        for (int y = 0; y < a.Info.Height; y++)
        {
            for (int channel = SampleRows.Alpha; channel >= 0; channel--)
            {
                SampleRows.Read(a, y, channel, rowA);
                SampleRows.Read(b, y, channel, rowB);
                if (channel == SampleRows.Alpha)
                    samples += 3.0 * MarkSeen(rowA, rowB, seen);
                long sum = SquaredError(rowA, rowB, seen, ref largest);
                squares += channel == SampleRows.Alpha ? 0 : sum;
            }
        }

        double peak = samples * SampleRows.Full * SampleRows.Full;
        double psnr = squares == 0 ? double.PositiveInfinity : 10 * Math.Log10(peak / squares);
        return new PixelError(psnr, largest / (SampleRows.Full / Math.Max(a.Info.MaxSample, b.Info.MaxSample)));
    }

    private static int MarkSeen(ushort[] alphaA, ushort[] alphaB, ushort[] seen)
    {
        for (int x = 0; x < seen.Length; x++)
            seen[x] = (ushort)((alphaA[x] | alphaB[x]) == 0 ? 0 : 1);
        return seen.AsSpan().Count((ushort)1);
    }

    private static long SquaredError(ushort[] a, ushort[] b, ushort[] seen, ref int largest)
    {
        long sum = 0, most = (long)largest * largest;
        for (int x = 0; x < seen.Length; x++)
        {
            long error = (a[x] - b[x]) * seen[x];
            sum += error * error;
            most = Math.Max(most, error * error);
        }

        largest = (int)Math.Sqrt(most);
        return sum;
    }
}
