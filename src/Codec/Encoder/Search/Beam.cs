using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>One of the <see cref="Drafts"/>, and its distortion + λ × bits.</summary>
internal readonly record struct PricedDraft(int Draft, float Cost);

/// <summary>The few cheapest drafts that end at one place, best first.</summary>
internal struct Beam(int width)
{
    public const int MaxWidth = 16;

    private Entries _entries;

    public int Count { get; private set; }

    /// <summary>The cost that another draft must beat to be kept.</summary>
    public readonly float Limit => Count < width ? float.PositiveInfinity : _entries[Count - 1].Cost;

    public readonly PricedDraft this[int index] => _entries[index];

    public void Offer(PricedDraft entry)
    {
        if (entry.Cost >= Limit)
            return;
        Count = Math.Min(Count + 1, width);
        int at = Count - 1;
        for (; at > 0 && _entries[at - 1].Cost > entry.Cost; at--)
            _entries[at] = _entries[at - 1];
        _entries[at] = entry;
    }

    [InlineArray(MaxWidth)]
    private struct Entries
    {
        private PricedDraft _first;
    }
}
