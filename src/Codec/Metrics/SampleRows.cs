using System.Numerics;

namespace OmegaK.Codec.Metrics;

/// <summary>Reads pictures of any layout in one form, so that grey compares with colour and 8 bits with 16.</summary>
internal static class SampleRows
{
    /// <summary>The scale of every sample that <see cref="Read"/> gives. An 8-bit sample v becomes 257 v.</summary>
    public const int Full = ushort.MaxValue;

    /// <summary>The channel after red, green and blue.</summary>
    public const int Alpha = 3;

    public static void RequireSameSize(PictureInfo a, PictureInfo b)
    {
        if ((a.Width, a.Height) != (b.Width, b.Height))
            throw new OmkException($"the sizes differ: {a.Width}×{a.Height} and {b.Width}×{b.Height}");
    }

    /// <summary>The length of a row of floats that holds <paramref name="width"/> samples in whole vectors.</summary>
    public static int Stride(int width) => (width + Vector<float>.Count - 1) / Vector<float>.Count * Vector<float>.Count;

    /// <summary>One channel of one row. Grey stands for each colour, and a picture without alpha is opaque.</summary>
    public static void Read(Picture picture, int y, int channel, Span<ushort> row)
    {
        var info = picture.Info;
        row = row[..info.Width];
        int step = info.Channels, at = channel == Alpha ? step - 1 : Math.Min(channel, info.ColourChannels - 1);
        if (channel == Alpha && !info.HasAlpha)
        {
            row.Fill(Full);
        }
        else if (info.BitDepth == 8)
        {
            var samples = picture.Row(y);
            for (int x = 0; x < row.Length; x++, at += step)
                row[x] = (ushort)(samples[at] * PictureInfo.Widening);
        }
        else
        {
            var samples = picture.WideRow(y);
            for (int x = 0; x < row.Length; x++, at += step)
                row[x] = samples[at];
        }
    }

    /// <summary>One colour of one row as it looks on a grey <paramref name="background"/> between 0 and 1.</summary>
    public static void ReadOver(float background, Picture picture, int y, int channel, Span<ushort> row, Span<ushort> scratch)
    {
        Read(picture, y, channel, row);
        if (!picture.Info.HasAlpha)
            return;
        Read(picture, y, Alpha, scratch);
        for (int x = 0; x < picture.Info.Width; x++)
            row[x] = (ushort)(float.Lerp(background * Full, row[x], scratch[x] / (float)Full) + 0.5f);
    }
}
