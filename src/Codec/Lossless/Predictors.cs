using OmegaK.Codec.Entropy;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// A tile's linear predictors: for each label, one for each channel. They weigh differences from the left pixel, so a
/// flat area is always predicted exactly.
/// </summary>
internal sealed class Predictors
{
    /// <summary>A weight, and so a prediction, has this many bits of fraction.</summary>
    public const int FractionBits = 10;

    public const int MaxCount = 1 << CountBits;

    private const int CountBits = 6;
    private const int PixelBits = 5;
    private const int CoarsenessBits = 3;

    private readonly int _channels;
    private readonly int _pixels;
    private readonly short[] _weights;

    /// <summary>Creates predictors that all repeat the left pixel.</summary>
    public Predictors(int channels, int count, int pixels, int coarseness)
    {
        (_channels, Count, _pixels, Coarseness) = (channels, count, pixels, coarseness);
        Taps = Neighbourhood.Taps(channels, pixels)[channels..];
        _weights = new short[count * channels * Canvas.WindowSize];
        for (int i = 0; i < count * channels; i++)
            Set(i / channels, i % channels, []);
    }

    public int Count { get; }

    /// <summary>Weights are multiples of two to this power.</summary>
    public int Coarseness { get; }

    /// <summary>The taps with a free weight. The weights of the left pixel follow from theirs.</summary>
    public Tap[] Taps { get; }

    /// <summary>A predictor's weights, as a window.</summary>
    public ReadOnlySpan<short> this[int label, int channel] => Window(label, channel);

    /// <summary>The predictor that needs no row above: the left sample, plus the change in the channel before.</summary>
    public static Predictors FromTheLeft(int channels)
    {
        var left = new Predictors(channels, count: 1, pixels: 1, FractionBits);
        for (int channel = 1; channel < channels; channel++)
            left.Set(0, channel, [.. new int[channel - 1], 1]);
        return left;
    }

    public static Predictors Code<TCoder>(ref TCoder coder, Predictors? given, int channels) where TCoder : struct, ISymbolCoder
    {
        int count = coder.Bits(CountBits, (given?.Count ?? 1) - 1) + 1;
        int pixels = coder.Bits(PixelBits, (given?._pixels ?? 1) - 1) + 1;
        int coarseness = coder.Bits(CoarsenessBits, given?.Coarseness ?? 0);
        Predictors predictors = given ?? new(channels, count, pixels, coarseness);
        AdaptiveNumber[] byDistance = [new(), new(), new(), new()];
        for (int i = 0; i < count * channels; i++)
            predictors.CodeWeights(ref coder, i / channels, i % channels, byDistance);
        return predictors;
    }

    /// <summary>How many of the <see cref="Taps"/> a channel is predicted from: all before its own.</summary>
    public int TapCount(int channel) => Taps.Length - _channels + channel;

    /// <summary>Sets a predictor from its taps' weights in steps, unless a weight would not fit sixteen bits.</summary>
    public bool Set(int label, int channel, ReadOnlySpan<int> steps)
    {
        Span<long> window = stackalloc long[Canvas.WindowSize];
        int left = Canvas.Lane(_channels, -1, 0, 0);
        window[left + channel] = 1 << FractionBits;
        for (int i = 0; i < steps.Length; i++)
        {
            window[Taps[i].Lane] = (long)steps[i] << Coarseness;
            window[left + Taps[i].Channel] -= window[Taps[i].Lane];
        }

        if (window.ContainsAnyExceptInRange(-short.MaxValue, short.MaxValue))
            return false;
        for (int lane = 0; lane < window.Length; lane++)
            Window(label, channel)[lane] = (short)window[lane];
        return true;
    }

    /// <summary>Some of the labels' predictors, in a new order.</summary>
    public Predictors Select(IReadOnlyList<int> labels)
    {
        var chosen = new Predictors(_channels, labels.Count, _pixels, Coarseness);
        for (int i = 0; i < labels.Count * _channels; i++)
            this[labels[i / _channels], i % _channels].CopyTo(chosen.Window(i / _channels, i % _channels));
        return chosen;
    }

    private Span<short> Window(int label, int channel) =>
        _weights.AsSpan((label * _channels + channel) * Canvas.WindowSize, Canvas.WindowSize);

    private void CodeWeights<TCoder>(ref TCoder coder, int label, int channel, AdaptiveNumber[] byDistance)
        where TCoder : struct, ISymbolCoder
    {
        Span<int> steps = stackalloc int[TapCount(channel)];
        for (int i = 0; i < steps.Length; i++)
        {
            Tap tap = Taps[i];
            int distance = (tap.Dx * tap.Dx + tap.Dy * tap.Dy) switch { <= 1 => 0, <= 4 => 1, <= 8 => 2, _ => 3 };
            steps[i] = byDistance[distance].CodeSigned(ref coder, this[label, channel][tap.Lane] >> Coarseness);
        }

        if (!Set(label, channel, steps))
            throw new OmkException("the coded data is damaged: a predictor's weight is too large");
    }
}
