using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Ink;

namespace OmegaK.Codec.Encoder.Ink;

/// <summary>Gives each pixel the ink with the least error + bits, as the coder asks for it.</summary>
internal sealed class InkChooser(InkSource source, bool[] clear, InkPalette palette, InkPrices prices) : IInkChooser
{
    private const int Choices = 4, CacheBits = 14;

    // No ink may be worse than the nearest by more than this share of the pixel's contrast, whatever it saves. So a copy
    // cannot turn one letter into another.
    private const float MostStray = 0.25f;

    // A cheap answer now teaches the model nothing and spoils later copies, so only this share of its saving is real.
    private const float BitShare = 0.33f;

    // What refusing a guess is taken to cost beyond its own bit.
    private const float RefusalBits = 1;

    private readonly Vector3[] _points = [.. palette.Colours.Select(prices.Point)];
    private readonly int[] _packed =
        [-1, .. palette.Colours.Skip(1).Select(colour => colour.Red | (colour.Green << 8) | (colour.Blue << 16))];

    // The nearest inks to the colours that came lately.
    private readonly int[] _cached = [.. Enumerable.Repeat(-1, 1 << CacheBits)];
    private readonly (int Ink, float Error)[] _nearest = new (int, float)[Choices << CacheBits];

    // What the pixel that has refused its guess may be, the nearest first.
    private readonly (int Ink, float Cost)[] _open = new (int, float)[Choices];
    private int _count;

    public InkPalette Palette => palette;

    public bool AllTake(int first, int count, int ink)
    {
        // On open ground, a change of ink is about this unlikely.
        const int ZeroShare = Probability.One / 256;
        if (clear.AsSpan(first, count).Contains(ink != InkPalette.Clear))
            return false;
        if (ink == InkPalette.Clear || !source.Colours.AsSpan(first, count).ContainsAnyExcept(_packed[ink]))
            return true;
        for (int pixel = first; pixel < first + count; pixel++)
        {
            if (!Takes(pixel, ink, ZeroShare))
                return false;
        }

        return true;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool Takes(int pixel, int guess, int zeroShare)
    {
        if (clear[pixel])
        {
            (_open[0], _count) = ((InkPalette.Clear, 0), 1);
            return guess == InkPalette.Clear;
        }

        int colour = source.Colours[pixel];
        if (colour == _packed[guess])
            return true;
        ReadOnlySpan<(int Ink, float Error)> nearest = Nearest(colour);
        if (nearest[0].Ink == guess)
            return true;
        float price = prices.OfError(source, pixel), stray = MostStray * source.Contrasts[pixel];
        float most = nearest[0].Error + stray * stray;
        _count = 0;
        foreach ((int ink, float error) in nearest)
        {
            if (ink != guess && error <= most)
                _open[_count++] = (ink, price * error);
        }

        float guessed = Vector3.DistanceSquared(_points[guess], prices.Point(InkSource.Unpack(colour)));
        return guess != InkPalette.Clear && guessed <= most
            && price * guessed + BitShare * OneOverZero(zeroShare) < _open[0].Cost + RefusalBits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public bool GoesHigh(InkNode low, InkNode high, int zeroShare) =>
        LeastCost(high) + BitShare * OneOverZero(zeroShare) < LeastCost(low);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private float LeastCost(InkNode branch)
    {
        float least = float.PositiveInfinity;
        foreach ((int ink, float cost) in _open.AsSpan(0, _count))
            least = cost < least && branch.Holds(ink) ? cost : least;
        return least;
    }

    /// <summary>How many more bits a one costs than a zero.</summary>
    private static float OneOverZero(int zeroShare) => MathF.Log2((float)zeroShare / (Probability.One - zeroShare));

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private ReadOnlySpan<(int Ink, float Error)> Nearest(int colour)
    {
        int slot = (int)(Lookalikes.Mix(0, colour) >> (32 - CacheBits));
        Span<(int Ink, float Error)> nearest = _nearest.AsSpan(slot * Choices, Choices);
        if (_cached[slot] == colour)
            return nearest;
        _cached[slot] = colour;
        nearest.Fill((InkPalette.Clear, float.PositiveInfinity));
        Vector3 point = prices.Point(InkSource.Unpack(colour));
        for (int ink = 1; ink < _points.Length; ink++)
        {
            float error = Vector3.DistanceSquared(point, _points[ink]);
            int rank = Choices - 1;
            if (error >= nearest[rank].Error)
                continue;
            for (; rank > 0 && error < nearest[rank - 1].Error; rank--)
                nearest[rank] = nearest[rank - 1];
            nearest[rank] = (ink, error);
        }

        return nearest;
    }
}
