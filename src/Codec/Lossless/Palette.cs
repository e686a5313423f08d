using OmegaK.Codec.Entropy;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>
/// The colours so far, looked up by their first channels. Text and charts have few, so one channel tells the rest.
/// </summary>
internal sealed class Palette(int samples, Loan? loan)
{
    private const int Streaks = SeenTable.MaxStreak + 1;
    private const int Histories = 8;

    // Below even odds, the predictor does better alone.
    private const int MaxZeroShare = Probability.One / 2;

    private readonly SeenTable _table = new(samples, loan);
    private readonly LogisticBit _same = new(4 * Streaks * Histories + 1);
    private readonly int[] _history = new int[4];
    private readonly int[] _contexts = new int[2];
    private (int Value, int Streak) _entry;
    private int _zeroShare;

    /// <summary>
    /// Returns whether a sample is the one that last followed the same earlier channels, and then gives its value.
    /// <see cref="Record"/> must follow.
    /// </summary>
    public bool Code<TCoder>(ref TCoder coder, int channel, ulong earlier, ref int value) where TCoder : struct, ISymbolCoder
    {
        _entry = _table.Find(SeenTable.Mix((ulong)channel, earlier));
        if (_entry.Streak < 0)
            return false;
        _contexts[1] = 1 + (channel * Streaks + _entry.Streak) * Histories + _history[channel];
        _zeroShare = _same.ZeroShare(_contexts);
        if (_zeroShare > MaxZeroShare || !coder.Bit(_zeroShare, value == _entry.Value))
            return false;
        value = _entry.Value;
        return true;
    }

    public void Record(int channel, int value)
    {
        bool right = _entry.Streak >= 0 && value == _entry.Value;
        if (_entry.Streak >= 0)
            _same.Learn(_contexts, _zeroShare, right);
        _history[channel] = (2 * _history[channel] + (right ? 1 : 0)) % Histories;
        _table.Store(value, right ? _entry.Streak + 1 : 0);
    }
}
