using System.Numerics;

namespace OmegaK.Codec.Container;

/// <summary>
/// A rising line of straight segments, from the values that lossy tiles code to the picture's samples. Both are on a scale of
/// 16 bits here. It lets equal errors look about equal in samples that are not sRGB, or that do not fill their range.
/// </summary>
internal sealed class SampleCurve
{
    /// <summary>Where the last segment ends. The segments' ends lie at 8-bit coded values.</summary>
    public const int LastLevel = byte.MaxValue;

    private const int Full = ushort.MaxValue, PerLevel = Full / LastLevel;

    private readonly int[] _coded, _samples;
    private ushort[]? _toCoded;

    /// <param name="ends">Of the segments, rising in both members, with the last at <see cref="LastLevel"/>.</param>
    public SampleCurve(IReadOnlyList<(int Level, int Sample)> ends) =>
        (_coded, _samples) = ([0, .. ends.Select(end => end.Level * PerLevel)], [0, .. ends.Select(end => end.Sample)]);

    /// <summary>The bytes that the curve takes in the file.</summary>
    public int Size => Segments.Sum(segment => 1 + CheckedWriter.NumberSize(segment.Rise));

    private IEnumerable<(int Run, int Rise)> Segments => Enumerable.Range(1, _coded.Length - 1)
        .Select(i => ((_coded[i] - _coded[i - 1]) / PerLevel, _samples[i] - _samples[i - 1]));

    /// <summary>The layout of a picture's coded values: 16 bits, and no alpha.</summary>
    public static PictureInfo Coded(PictureInfo info) => new(info.Width, info.Height, info.ColourChannels, BitDepth: 16);

    public static SampleCurve Read(CheckedReader reader)
    {
        List<(int Level, int Sample)> ends = [];
        for (int level = 0, sample = 0; level < LastLevel; ends.Add((level, sample)))
        {
            int run = reader.Byte(), rise = reader.Number();
            (level, sample) = (level + run, sample + rise);
            if (run == 0 || rise == 0 || level > LastLevel || sample > Full)
                throw new OmkException("the file is damaged: its curve does not rise within its range");
        }

        return new(ends);
    }

    public void Write(CheckedWriter writer)
    {
        foreach ((int run, int rise) in Segments)
        {
            writer.Byte(run);
            writer.Number(rise);
        }
    }

    /// <summary>The sample, of 8 or 16 bits, that each coded value stands for.</summary>
    public ushort[] ToSamples(int bitDepth)
    {
        ushort[] table = Tabulate(_coded, _samples);
        return bitDepth == 16 ? table : Array.ConvertAll(table, sample => (ushort)((sample + PerLevel / 2) / PerLevel));
    }

    /// <summary>A picture's colour as lossy tiles code it.</summary>
    public Picture ToCoded(Picture picture)
    {
        PictureInfo info = picture.Info;
        var coded = new Picture(Coded(info));
        for (int y = 0; y < info.Height; y++)
        {
            if (info.BitDepth == 8)
                ToCoded<byte>(picture.Row(y), info, coded.WideRow(y));
            else
                ToCoded<ushort>(picture.WideRow(y), info, coded.WideRow(y));
        }

        return coded;
    }

    /// <summary>Serves both ways round. What lies beyond the last end goes to the top.</summary>
    private static ushort[] Tabulate(int[] from, int[] to)
    {
        ushort[] table = new ushort[Full + 1];
        for (int i = 1; i < from.Length; i++)
        {
            long run = from[i] - from[i - 1], rise = to[i] - to[i - 1];
            for (int along = 0; along < run; along++)
                table[from[i - 1] + along] = (ushort)(to[i - 1] + (along * rise + run / 2) / run);
        }

        table.AsSpan(from[^1]).Fill((ushort)to[^1]);
        return table;
    }

    private void ToCoded<T>(ReadOnlySpan<T> samples, PictureInfo info, Span<ushort> coded) where T : IBinaryInteger<T>
    {
        ushort[] table = _toCoded ??= Tabulate(_samples, _coded);
        (int scale, int step, int colours) = (Full / info.MaxSample, info.Channels, info.ColourChannels);
        for (int from = 0, to = 0; to < coded.Length; from += step)
        {
            for (int channel = 0; channel < colours; channel++)
                coded[to++] = table[scale * int.CreateTruncating(samples[from + channel])];
        }
    }
}
