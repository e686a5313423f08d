using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.OwnFlats.Search;

namespace OmegaK.Codec.Lossy.Search;

/// <summary>
/// Finds the cheapest flat and levels for squares of one size: the selector shortlists flats, a sparsity score picks the
/// finalists, and the trellis decides.
/// </summary>
internal sealed class FlatSearch
{
    // A coordinate under this many steps is never the last one worth a level.
    private const float SmallestLast = 0.5f;

    // A coordinate y is guessed to cost 1.3 × log2(1 + 6 y²) bits, and a little more on later axes.
    private const float Sharpness = 6;
    private static readonly float[] ScoreWeights = [.. Enumerable.Range(0, StoredFlat.Head).Select(axis => 1.3f * (1 + 0.002f * axis))];

    private readonly Codebook _codebook;
    private readonly SearchSettings _settings;
    private readonly TrellisKernel _trellis;
    private readonly Shortlist _shortlist;
    private readonly OwnFlatSearch? _own;
    private readonly int[] _candidates;
    private readonly float[] _scores, _projections, _residual = new float[Axes.MaxCount], _coordinates = new float[Axes.MaxCount];
    private short[] _levels = new short[Axes.MaxCount], _trial = new short[Axes.MaxCount];
    private int _levelCount;

    // The best flat's cost at the end of the head. From there on all flats have the same coordinates, and one that lags stays behind.
    private float _standing;

    public FlatSearch(Codebook codebook, Tile tile, int scale, SearchSettings settings, TrellisKernel trellis)
    {
        (_codebook, _settings, _trellis) = (codebook, settings, trellis);
        Forecast = new Forecast(codebook, tile);
        Source = new SourcePoint(codebook, scale);
        _shortlist = new Shortlist(codebook.Dictionary.Families[scale]);
        _own = settings.UsesOwnFlats && !codebook.Own.At(scale).IsEmpty ? new(codebook, scale, settings.Lambda, trellis) : null;
        _candidates = new int[Math.Min(settings.Candidates, codebook.StoredFlats(scale))];
        _scores = new float[_candidates.Length];
        _projections = new float[_candidates.Length * StoredFlat.Head];
    }

    public Forecast Forecast { get; }

    public SourcePoint Source { get; }

    /// <summary>The best flat so far.</summary>
    public int Label { get; private set; }

    public ReadOnlySpan<short> Levels => _levels.AsSpan(0, _levelCount);

    /// <summary>The best flat's distortion + λ × bits, in steps squared.</summary>
    public float Cost { get; private set; }

    /// <summary>Searches the square that <see cref="Forecast"/> has begun.</summary>
    /// <param name="source">The tile's source.</param>
    /// <param name="ceiling">A cost above which the result is of no interest.</param>
    /// <param name="favourite">A label that must reach the trellis, or -1.</param>
    public void Run(Planes source, float ceiling, int favourite)
    {
        Forecast.Complete();
        Source.Read(source, Forecast);
        Cost = _standing = float.PositiveInfinity;
        if (Source.Lost > ceiling)
            return;
        ChooseCandidates(favourite);
        Score();
        for (int finalist = 0; finalist < Math.Min(_settings.Finalists, _candidates.Length); finalist++)
        {
            int best = finalist == 0 && favourite >= 0 ? Math.Max(_candidates.IndexOf(favourite), 0) : IndexOfLeast(_scores);
            _scores[best] = float.PositiveInfinity;
            Try(_candidates[best], Projection(best), LabelSyntax.LabelBits(Forecast, _candidates[best]));
        }

        if (_own is not null && _own.Beats(Cost, source, Forecast, Source))
        {
            (Cost, Label, _levelCount) = (_own.Cost, _own.Label, _own.Levels.Length);
            _own.Levels.CopyTo(_levels);
        }
    }

    private static int IndexOfLeast(ReadOnlySpan<float> values)
    {
        int least = 0;
        for (int i = 1; i < values.Length; i++)
            least = values[i] < values[least] ? i : least;
        return least;
    }

    private Span<float> Projection(int candidate) => _projections.AsSpan(candidate * StoredFlat.Head, StoredFlat.Head);

    private void ChooseCandidates(int favourite)
    {
        int flats = _codebook.StoredFlats(Forecast.Square.Scale);
        if (_candidates.Length == flats)
        {
            for (int label = 0; label < flats; label++)
                _candidates[label] = label;
            return;
        }

        _shortlist.Choose(Source, Forecast, _candidates);
        int guest = _settings.Explores ? (int)(BitConverter.SingleToUInt32Bits(Source.Weighted[0]) % flats) : favourite;
        if (guest >= 0 && guest < flats && !_candidates.Contains(guest))
            _candidates[^1] = guest;
    }

    private void Score()
    {
        for (int candidate = 0; candidate < _candidates.Length; candidate++)
        {
            CodingFlat flat = _codebook.Flat(Forecast.Square.Scale, _candidates[candidate]);
            Source.Residual(flat, Forecast, _residual);
            flat.Project(_residual, Projection(candidate));
            _scores[candidate] = FloatVector.LogEnergy(Projection(candidate), ScoreWeights, Sharpness)
                + _settings.LabelWeight * LabelSyntax.LabelBits(Forecast, _candidates[candidate]);
        }
    }

    /// <summary>Quantises the square on one flat, and keeps the result if it is the best so far.</summary>
    private void Try(int label, ReadOnlySpan<float> projection, float labelBits)
    {
        LevelModel model = _codebook.Flat(Forecast.Square.Scale, label).Model;
        Span<float> coordinates = _coordinates.AsSpan(0, Source.Weighted.Length);
        projection.CopyTo(coordinates);
        Source.Weighted.AsSpan(projection.Length).CopyTo(coordinates[projection.Length..]);
        int reach = model.Count;
        while (reach > 0 && Math.Abs(coordinates[reach - 1]) < SmallestLast)
            reach--;
        float cost = Source.Lost + _settings.Lambda * _settings.LabelWeight * labelBits + Energy(coordinates[reach..]), before = cost;
        _trellis.Rival = _standing - before;
        if (cost >= Cost)
            return;
        cost += _trellis.Search(coordinates[..reach], model, Forecast.InitialState, _settings.Lambda, _trial, out int count);
        if (cost >= Cost)
            return;
        for (int axis = 0; axis < count; axis++)
            _trial[axis] *= (short)(1 | (BitConverter.SingleToInt32Bits(coordinates[axis]) >> 31));
        _standing = before + _trellis.Standing;
        (Cost, Label, _levelCount, _levels, _trial) = (cost, label, count, _trial, _levels);
    }

    private static float Energy(ReadOnlySpan<float> values)
    {
        float sum = FloatVector.Dot(values, values);
        foreach (float value in values[(values.Length / 8 * 8)..])
            sum += value * value;
        return sum;
    }
}
