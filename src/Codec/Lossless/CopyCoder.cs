using System.Numerics;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Codes whether a pixel repeats one of the colours that its <see cref="CopySources"/> offer, and which.</summary>
internal sealed class CopyCoder(int width, int height, Loan? loan)
{
    private const int Sources = CopySources.Count;
    private const int Contexts = Sources + 2;

    // A source is absent, or for, against or already ruled out at one of four degrees of trust.
    private const int SourceStates = 13;
    private const int Ranks = 3;
    private const int Histories = 16;
    private const int RankContexts = Sources * SourceStates + (1 << Sources) + Histories;

    // Asking about a less likely colour costs more than it saves, since the predictor would find that colour too.
    private const int MaxZeroShare = Probability.One - Probability.One / 32;

    private readonly CopySources _sources = new(width, height, loan);
    private readonly LogisticBit _repeats = new(Ranks * RankContexts);
    private readonly AdaptiveBit[] _unanimous = new AdaptiveBit[4 * 4 * Histories];
    private readonly bool[] _hits = new bool[width + 2];
    private readonly int[] _contexts = new int[Sources * Contexts];
    private readonly (ulong Colour, int ZeroShare)[] _candidates = new (ulong, int)[Sources];
    private int _candidateCount;
    private bool _wasUnanimous;
    private int _x;

    /// <summary>Returns whether the pixel is a copy, and then gives its colour. <see cref="Record"/> must follow.</summary>
    public bool Code<TCoder>(ref TCoder coder, int x, int y, ref ulong colour) where TCoder : struct, ISymbolCoder
    {
        _sources.Look(_x = x, y);
        int[] trust = _sources.Trust;
        int history = (_hits[x] ? 1 : 0) + (_hits[x + 1] ? 2 : 0) + (_hits[x + 2] ? 4 : 0) + (x > 0 && _hits[x - 1] ? 8 : 0);
        int open = 0;
        for (int source = 0; source < Sources; source++)
            open |= (trust[source] >= 0 ? 1 : 0) << source;

        _candidateCount = 0;
        while (open != 0)
        {
            ulong offer = _sources.Offers[BitOperations.TrailingZeroCount(open)];
            int votes = Votes(offer) & open;
            _wasUnanimous = votes == (1 << Sources) - 1;
            if (_wasUnanimous)
            {
                ref AdaptiveBit repeats = ref _unanimous[(trust[1] * 4 + trust[3]) * Histories + history];
                return Take(repeats.Code(ref coder, colour == offer), offer, ref colour);
            }

            int zeroShare = _repeats.ZeroShare(PickContexts(votes, open, history));
            _candidates[_candidateCount++] = (offer, zeroShare);
            if (zeroShare <= MaxZeroShare && coder.Bit(zeroShare, colour == offer))
                return Take(true, offer, ref colour);
            open &= ~votes;
        }

        return false;
    }

    /// <summary>Learns from the pixel's colour, however it was coded.</summary>
    public void Record(ulong colour)
    {
        bool hit = _wasUnanimous && colour == _sources.Offers[0];
        for (int i = 0; i < _candidateCount && !hit; i++)
        {
            hit = _candidates[i].Colour == colour;
            _repeats.Learn(_contexts.AsSpan(i * Contexts, Contexts), _candidates[i].ZeroShare, hit);
        }

        _hits[_x + 1] = hit;
        _sources.Record(colour);
    }

    private static bool Take(bool taken, ulong offer, ref ulong colour)
    {
        colour = taken ? offer : colour;
        return taken;
    }

    private int Votes(ulong colour)
    {
        int votes = 0;
        for (int source = 0; source < Sources; source++)
            votes |= (_sources.Offers[source] == colour ? 1 : 0) << source;
        return votes;
    }

    private Span<int> PickContexts(int votes, int open, int history)
    {
        Span<int> contexts = _contexts.AsSpan(_candidateCount * Contexts, Contexts);
        int start = Math.Min(_candidateCount, Ranks - 1) * RankContexts;
        for (int source = 0; source < Sources; source++)
        {
            int trust = _sources.Trust[source], stance = ((votes >> source) & 1) + ((open >> source) & 1);
            contexts[source] = start + source * SourceStates + (trust < 0 ? 0 : 1 + stance * 4 + trust);
        }

        contexts[Sources] = start + Sources * SourceStates + votes;
        contexts[Sources + 1] = start + RankContexts - Histories + history;
        return contexts;
    }
}
