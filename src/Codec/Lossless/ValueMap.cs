using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// The values that each channel uses. Samples are coded as their ranks, so that a stretched histogram or 10 bits stored
/// in 16 cost nothing, and a channel with one value is not coded at all.
/// </summary>
internal sealed class ValueMap
{
    // Null stands for every value of the bit depth.
    private readonly int[]?[] _values;
    private readonly int _bitDepth;

    public ValueMap(int[]?[] values, int bitDepth) => (_values, _bitDepth) = (values, bitDepth);

    /// <summary>
    /// The channels with more than one value, in coding order. Green goes first, as it says most about the rest.
    /// </summary>
    public int[] CodedChannels => [.. Order(_values.Length).Where(channel => _values[channel] is not [_])];

    /// <summary>The bits that the largest rank needs.</summary>
    public int RankBits => _values.Max(values => values is null ? _bitDepth : int.Log2(values.Length - 1) + 1);

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        var gaps = new AdaptiveNumber();
        for (int channel = 0; channel < _values.Length; channel++)
        {
            if (coder.Bits(1, _values[channel] is null ? 0 : 1) == 0)
                continue;
            int count = coder.Bits(_bitDepth, (_values[channel]?.Length ?? 1) - 1) + 1;
            int[] values = _values[channel] ??= new int[count];
            values[0] = coder.Bits(_bitDepth, values[0]);
            for (int i = 1, gap = 1; i < count; i++)
            {
                gap += gaps.CodeSigned(ref coder, values[i] - values[i - 1] - gap);
                values[i] = values[i - 1] + gap;
                if (gap < 1 || values[i] >> _bitDepth != 0)
                    throw new OmkException("the coded data is damaged: a list of values is out of order");
            }
        }
    }

    /// <summary>The ranks of the coded channels.</summary>
    public TileSamples ToRanks(TileSamples tile)
    {
        int[] coded = CodedChannels;
        var ranks = new TileSamples(tile.Width, tile.Height, coded.Length, RankBits);
        ushort[] rankOf = new ushort[1 << _bitDepth];
        for (int place = 0; place < coded.Length; place++)
        {
            int[] values = ValuesOf(coded[place]);
            for (int rank = 0; rank < values.Length; rank++)
                rankOf[values[rank]] = (ushort)rank;
            for (int from = coded[place], to = place; to < ranks.Values.Length; from += tile.Channels, to += coded.Length)
                ranks.Values[to] = rankOf[tile.Values[from]];
        }

        return ranks;
    }

    /// <summary>The inverse of <see cref="ToRanks"/>. A rank past the end of its list stands for the last value.</summary>
    public void FromRanks(TileSamples ranks, TileSamples tile)
    {
        for (int channel = 0; channel < tile.Channels; channel++)
        {
            int place = Array.IndexOf(CodedChannels, channel);
            for (int from = place, to = channel; to < tile.Values.Length; from += ranks.Channels, to += tile.Channels)
                tile.Values[to] = place < 0 ? default : ranks.Values[from];
        }

        FromRanks(tile);
    }

    /// <summary>The same for a tile that has each rank in its sample's place.</summary>
    public void FromRanks(TileSamples tile)
    {
        Span<ushort> samples = tile.Values;
        for (int channel = 0; channel < tile.Channels; channel++)
        {
            if (_values[channel] is not { } values)
                continue;
            for (int i = channel, step = tile.Channels; i < samples.Length; i += step)
                samples[i] = (ushort)values[Math.Min(samples[i], values.Length - 1)];
        }
    }

    private static int[] Order(int channels) => channels switch
    {
        1 => [0],
        2 => [0, 1],
        3 => [1, 0, 2],
        _ => [1, 0, 2, 3],
    };

    private int[] ValuesOf(int channel) => _values[channel] ?? [.. Enumerable.Range(0, 1 << _bitDepth)];
}
