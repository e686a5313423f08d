using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>A quick count of how much a tile repeats itself, which tells a screenshot from a photo.</summary>
/// <param name="Pixels">The pixels that were looked at.</param>
/// <param name="Busy">Those that differ from their left or upper neighbour.</param>
/// <param name="Recalled">Those that are far from both neighbours, yet came in the same surroundings before.</param>
internal readonly record struct RepeatSurvey(int Pixels, int Busy, int Recalled)
{
    // A nearer pixel is cheap to predict, and recurs by chance in smooth parts of a photo.
    private const int FarApart = 6;

    /// <summary>Whether to try coding the tile with copies.</summary>
    public bool CopiesMayPay => Busy * 2 < Pixels || Recalled * 300 > Busy;

    /// <summary>Whether there is no need to try without them.</summary>
    public bool CopiesMustPay => Busy * 10 < Pixels || Recalled * 10 > Busy;

    public static RepeatSurvey Of(TileSamples tile)
    {
        var seen = new SeenTable(tile.Width * tile.Height);
        int step = tile.Channels, busy = 0, recalled = 0;
        for (int y = 1; y < tile.Height; y++)
        {
            ReadOnlySpan<ushort> above = tile.Row(y - 1), row = tile.Row(y);
            for (int i = step; i < row.Length; i += step)
            {
                ulong colour = Repeats.Pack(row.Slice(i, step));
                ulong left = Repeats.Pack(row.Slice(i - step, step)), upper = Repeats.Pack(above.Slice(i, step));
                busy += colour == left && colour == upper ? 0 : 1;
                if (Math.Min(Branchless.Abs(row[i] - row[i - step]), Branchless.Abs(row[i] - above[i])) < FarApart)
                    continue;
                ulong surroundings = SeenTable.Mix(SeenTable.Mix(SeenTable.Mix(0, left), upper), above[i - step]);
                (int value, int streak) = seen.Find(surroundings);
                recalled += streak >= 0 && value == colour.GetHashCode() ? 1 : 0;
                seen.Store(colour.GetHashCode(), 0);
            }
        }

        return new((tile.Width - 1) * (tile.Height - 1), busy, recalled);
    }
}
