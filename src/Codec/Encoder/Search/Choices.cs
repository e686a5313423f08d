using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>One way to code a square whole.</summary>
internal sealed class Choice
{
    private readonly short[] _levels = new short[Axes.MaxCount];
    private int _count;

    public int Label { get; private set; }

    /// <summary>Distortion + λ × bits, in steps squared.</summary>
    public float Cost { get; private set; }

    public ReadOnlySpan<short> Levels => _levels.AsSpan(0, _count);

    public Grain Grain { get; private set; }

    public void Set(int label, float cost, ReadOnlySpan<short> levels, Grain grain)
    {
        (Label, Cost, _count, Grain) = (label, cost, levels.Length, grain);
        levels.CopyTo(_levels);
    }
}

/// <summary>The few cheapest choices so far, best first.</summary>
internal sealed class Choices(int capacity)
{
    private readonly Choice[] _choices = [.. Enumerable.Range(0, capacity).Select(_ => new Choice())];
    private int _count;

    public ReadOnlySpan<Choice> All => _choices.AsSpan(0, _count);

    /// <summary>The cost that another choice must beat to be kept.</summary>
    public float Limit => _count < capacity ? float.PositiveInfinity : _choices[^1].Cost;

    public void Clear() => _count = 0;

    public void Offer(int label, float cost, ReadOnlySpan<short> levels, Grain grain)
    {
        if (cost >= Limit)
            return;
        _count = Math.Min(_count + 1, capacity);
        _choices[_count - 1].Set(label, cost, levels, grain);
        for (int at = _count - 1; at > 0 && _choices[at - 1].Cost > cost; at--)
            (_choices[at - 1], _choices[at]) = (_choices[at], _choices[at - 1]);
    }
}
