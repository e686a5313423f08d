using System.Numerics;
using System.Runtime.InteropServices;
using OmegaK.Codec.Reading;
using static OmegaK.Codec.Container.PreviewSection;

namespace OmegaK.Codec.Streaming;

/// <summary>A picture at the size of its preview: the mean of each square, in which colour counts by its alpha.</summary>
internal sealed class Shrinker : RowReader
{
    private readonly PictureReader _source;
    private readonly byte[] _row;
    private readonly long[] _sums;

    /// <summary>Takes over <paramref name="source"/>, and disposes of it.</summary>
    public Shrinker(PictureReader source) : base(InfoOf(source.Info)) =>
        (_source, _row, _sums, Memory) = (source, new byte[source.Info.RowBytes], new long[Info.Width * 4], source.Memory);

    protected override void ReadRow(int y, Span<byte> row)
    {
        int height = Math.Min(Scale, _source.Info.Height - y * Scale);
        if (Info.BitDepth == 8)
            Shrink(height, row);
        else
            Shrink(height, MemoryMarshal.Cast<byte, ushort>(row));
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _source.Dispose();
        base.Dispose(disposing);
    }

    private void Shrink<T>(int height, Span<T> means) where T : struct, IBinaryInteger<T>
    {
        (int channels, int colours, bool hasAlpha) = (Info.Channels, Info.ColourChannels, Info.HasAlpha);
        Array.Clear(_sums);
        for (int y = 0; y < height; y++)
        {
            _source.ReadRows(_row);
            ReadOnlySpan<T> samples = MemoryMarshal.Cast<byte, T>(_row);
            for (int x = 0; x * channels < samples.Length; x++)
            {
                Span<long> sums = _sums.AsSpan(x / Scale * 4, 4);
                long weight = hasAlpha ? long.CreateTruncating(samples[x * channels + colours]) : 1;
                sums[3] += weight;
                for (int c = 0; c < colours; c++)
                    sums[c] += weight * long.CreateTruncating(samples[x * channels + c]);
            }
        }

        static T Mean(long sum, long count) => T.CreateTruncating((sum + count / 2) / Math.Max(count, 1));
        for (int x = 0; x < Info.Width; x++)
        {
            for (int c = 0; c < colours; c++)
                means[x * channels + c] = Mean(_sums[4 * x + c], _sums[4 * x + 3]);
            if (hasAlpha)
                means[x * channels + colours] = Mean(_sums[4 * x + 3], height * Math.Min(Scale, _source.Info.Width - x * Scale));
        }
    }
}
