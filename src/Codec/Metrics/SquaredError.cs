using System.Numerics;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Metrics;

/// <summary>Sums the squared error of the visible colour, some rows at a time.</summary>
internal sealed class SquaredError(PictureInfo info)
{
    private double _sum;
    private long _samples;

    /// <summary>The mean, as a share of the square of the largest sample.</summary>
    public double Mean => _sum / Math.Max(_samples, 1) / info.MaxSample / info.MaxSample;

    public double Psnr => -10 * Math.Log10(Mean);

    /// <summary>
    /// The mean, in the same units, of a picture whose every 8×8 block is replaced by the mean block: what an error budget is a
    /// share of.
    /// </summary>
    public static double OfMeanBlock(Picture picture)
    {
        const int Side = 8;
        PictureInfo info = picture.Info;
        var places = new (long Count, long Sum, Int128 Squares)[Side * Side * info.ColourChannels];
        for (int y = 0; y < info.Height; y++)
        {
            for (int x = 0; x < info.Width; x++)
            {
                if (info.HasAlpha && picture[x, y, info.Channels - 1] == 0)
                    continue;
                for (int channel = 0; channel < info.ColourChannels; channel++)
                {
                    long sample = picture[x, y, channel];
                    ref var place = ref places[(channel * Side + y % Side) * Side + x % Side];
                    place = (place.Count + 1, place.Sum + sample, place.Squares + sample * sample);
                }
            }
        }

        double total = places.Sum(p => (double)(p.Squares * p.Count - (Int128)p.Sum * p.Sum) / Math.Max(p.Count, 1));
        return total / Math.Max(places.Sum(place => place.Count), 1) / info.MaxSample / info.MaxSample;
    }

    /// <summary>Adds whole rows.</summary>
    public void Add(ReadOnlySpan<byte> original, ReadOnlySpan<byte> decoded)
    {
        for (int start = 0; start < original.Length; start += info.RowBytes)
        {
            ReadOnlySpan<byte> a = original.Slice(start, info.RowBytes), b = decoded.Slice(start, info.RowBytes);
            if (info.BitDepth == 8)
                AddRow(a, b);
            else
                AddRow(MemoryMarshal.Cast<byte, ushort>(a), MemoryMarshal.Cast<byte, ushort>(b));
        }
    }

    private void AddRow<T>(ReadOnlySpan<T> original, ReadOnlySpan<T> decoded) where T : IBinaryInteger<T>
    {
        (int step, int colours) = (info.Channels, info.ColourChannels);
        long sum = 0;
        for (int pixel = 0; pixel < original.Length; pixel += step)
        {
            if (step > colours && T.IsZero(original[pixel + colours]))
                continue;
            for (int i = pixel; i < pixel + colours; i++)
            {
                long error = long.CreateTruncating(original[i]) - long.CreateTruncating(decoded[i]);
                sum += error * error;
            }

            _samples += colours;
        }

        _sum += sum;
    }
}
