namespace OmegaK.Codec.Encoder.Search;

/// <summary>Least squares on terms that are taken in one by one, by sweeping the matrix of their products.</summary>
internal sealed class SparseFit
{
    private readonly double[,] _sums;
    private readonly bool[] _isFree;
    private readonly int _error;

    /// <param name="sums">The products of all the terms, of which the last is the error to make up. It is changed.</param>
    /// <param name="ridge">Holds near zero a weight of which the sums say little.</param>
    public SparseFit(double[,] sums, double ridge)
    {
        (_sums, _error) = (sums, sums.GetLength(0) - 1);
        _isFree = [.. Enumerable.Repeat(true, _error)];
        for (int term = 0; term < _error; term++)
            sums[term, term] = sums[term, term] * (1 + 1e-5) + ridge + 1;
    }

    /// <summary>The free term that would lower the squared error most, and by how much.</summary>
    public (int Term, double Gain) Best()
    {
        (int Term, double Gain) best = (0, 0);
        for (int term = 0; term < _error; term++)
        {
            double gain = _sums[term, _error] * _sums[term, _error] / _sums[term, term];
            best = _isFree[term] && gain > best.Gain ? (term, gain) : best;
        }

        return best;
    }

    /// <summary>The best weight of a term that has been taken.</summary>
    public double Weight(int term) => _sums[term, _error];

    public void Take(int term)
    {
        Sweep(term, 1);
        _isFree[term] = false;
    }

    /// <summary>Gives a taken term a weight for good, and refits the other taken ones.</summary>
    public void Fix(int term, double weight)
    {
        Sweep(term, -1);
        Apply(term, weight);
    }

    /// <summary>Takes a multiple of a term that is not taken out of the error.</summary>
    public void Apply(int term, double weight)
    {
        for (int other = 0; other < _error; other++)
            _sums[_error, other] = _sums[other, _error] -= weight * _sums[other, term];
    }

    /// <summary>Takes a term in, or with a sign of −1 lets it go again.</summary>
    private void Sweep(int term, int sign)
    {
        double pivot = _sums[term, term];
        for (int i = 0; i <= _error; i++)
        {
            for (int j = 0; j <= _error && i != term; j++)
                _sums[i, j] -= j == term ? 0 : _sums[i, term] * _sums[term, j] / pivot;
        }

        for (int i = 0; i <= _error; i++)
            _sums[i, term] = _sums[term, i] = sign * _sums[i, term] / pivot;
        _sums[term, term] = -1 / pivot;
    }
}
