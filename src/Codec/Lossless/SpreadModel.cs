using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// A channel's spread, the expected size of a sample's error: a floor plus a weighted sum of the errors near it.
/// </summary>
internal sealed class SpreadModel
{
    /// <summary>A weight of one has this many bits of fraction.</summary>
    public const int WeightBits = 8;

    public const int Pixels = 12;

    /// <summary>The weights of the first guess go to this many of the nearest neighbours, and need not be stored.</summary>
    public const int PlainPixels = 4;

    // With at most 51 taps on errors below 2^15, the sum stays below 2^31.
    private const int MaxWeight = 1023;

    private bool _fitted;

    public SpreadModel(int channels, int channel)
    {
        Taps = Neighbourhood.Taps(channels, Pixels)[..^(channels - channel)];
        for (int pixel = 0; pixel < PlainPixels; pixel++)
            Weights[Taps[pixel * channels + channel].Lane] = (1 << WeightBits) / PlainPixels;
    }

    public Tap[] Taps { get; }

    /// <summary>The weights, as a window.</summary>
    public short[] Weights { get; } = new short[Canvas.WindowSize];

    /// <summary>In the units of a weight times an error.</summary>
    public int Floor { get; private set; } = 4 << WeightBits;

    /// <summary>Takes the floor and then a weight, not negative, for each of some taps that include the plain ones.</summary>
    public void Set(Tap[] taps, ReadOnlySpan<double> solution)
    {
        _fitted = true;
        for (int i = 0; i < taps.Length; i++)
            Weights[taps[i].Lane] = (short)Math.Min(Math.Round(solution[1 + i] * (1 << WeightBits)), MaxWeight);
        Floor = (int)Math.Min(solution[0] * (1 << WeightBits), 1 << 24);
    }

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        if (coder.Bits(1, _fitted ? 1 : 0) == 0)
            return;
        var numbers = new AdaptiveNumber();
        foreach (Tap tap in Taps)
            Weights[tap.Lane] = (short)Math.Min(numbers.Code(ref coder, Weights[tap.Lane]), MaxWeight);
        Floor = numbers.Code(ref coder, Floor);
    }
}
