using System.Numerics;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Metrics;

/// <summary>
/// Finds what a picture's layout does not say: whether its RGB is grey, and how many of its 16 bits it uses. It stops looking
/// once more rows cannot change the answers, which for most pictures is at the first.
/// </summary>
/// <param name="info">The picture's layout.</param>
/// <param name="isExact">Whether every sample is to be kept. Then colour under zero alpha counts, and the range does not.</param>
internal sealed class SampleSurvey(PictureInfo info, bool isExact = false)
{
    // Sensors give up to 14 bits. A picture that needs 15 is as likely a dim one of 16.
    private const int FewestBits = 8, MostBits = 14;

    private int _usedBits = info.BitDepth == 16 && !isExact ? 0 : ushort.MaxValue;

    /// <summary>Whether the picture is RGB, and its three samples are equal in every pixel that counts.</summary>
    public bool IsGrey { get; private set; } = info.ColourChannels == 3;

    /// <summary>Whether a picture that <see cref="IsGrey"/> has colour under zero alpha.</summary>
    public bool HidesColour { get; private set; }

    /// <summary>The top of the range that the samples use, on a scale of 16 bits: 4095 for 12 bits in 16.</summary>
    public int Top => TopOf(_usedBits);

    /// <summary>Whether more rows would change nothing.</summary>
    public bool IsSettled => !IsGrey && _usedBits >> MostBits != 0;

    /// <summary>The top of the range of 16-bit samples, from the largest. A black picture fills any range.</summary>
    public static int TopOf(int largest) =>
        largest == 0 || largest >> MostBits != 0 ? ushort.MaxValue : (1 << Math.Max(int.Log2(largest) + 1, FewestBits)) - 1;

    public static SampleSurvey Of(Picture picture)
    {
        var survey = new SampleSurvey(picture.Info);
        survey.Add(picture.Samples.Span);
        return survey;
    }

    /// <summary>Takes whole pixels, in any order.</summary>
    public void Add(ReadOnlySpan<byte> pixels)
    {
        while (!pixels.IsEmpty && !IsSettled)
        {
            ReadOnlySpan<byte> row = pixels[..Math.Min(pixels.Length, info.RowBytes)];
            if (info.BitDepth == 8)
                AddRow(row);
            else
                AddRow(MemoryMarshal.Cast<byte, ushort>(row));
            pixels = pixels[row.Length..];
        }
    }

    private void AddRow<T>(ReadOnlySpan<T> row) where T : IBinaryInteger<T>
    {
        (int step, int colours, int next) = (info.Channels, info.ColourChannels, info.ColourChannels / 3);
        (T used, T tint, T hiddenTint) = (T.Zero, T.Zero, T.Zero);
        for (int at = 0; at < row.Length; at += step)
        {
            (T red, T green, T blue) = (row[at], row[at + next], row[at + 2 * next]);
            T differences = (red ^ green) | (blue ^ green);
            if (step > colours && !isExact && T.IsZero(row[at + colours]))
                hiddenTint |= differences;
            else
                (used, tint) = (used | red | green | blue, tint | differences);
        }

        _usedBits |= int.CreateTruncating(used);
        IsGrey &= T.IsZero(tint);
        HidesColour = IsGrey && (HidesColour || !T.IsZero(hiddenTint));
    }
}
