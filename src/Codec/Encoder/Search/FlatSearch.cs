using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// Finds the cheapest flats and levels for squares of one size: the selector shortlists flats, a sparsity score picks the
/// finalists, and the trellis decides.
/// </summary>
internal sealed class FlatSearch
{
    // If the best flat on a shortlist misses more of a square than this, in steps squared, the plain one is tried too.
    private const float MostMissed = 2;

    // A coordinate costs a little more on later axes.
    private static readonly float[] ScoreWeights =
        [.. Enumerable.Range(0, DictionaryShape.MaxSpan).Select(axis => CostGuess.BitsPerOctave * (1 + 0.002f * axis))];

    private readonly Codebook _codebook;
    private readonly Masking? _masking;
    private readonly SearchSettings _settings;
    private readonly TrellisKernel _trellis;
    private readonly Shortlist _shortlist;
    private readonly OwnFlatSearch? _own;
    private readonly Choices _choices;
    private readonly int[] _candidates;
    private readonly Projection[] _projections;
    private readonly float[] _scores, _coordinates = new float[Axes.MaxCount + 8];
    private readonly short[] _levels = new short[Axes.MaxCount];

    // What the square's distortion counts for.
    private float _weight;

    // The least cost so far at the end of the head. From there on all flats have the same coordinates, so one that lags stays
    // behind.
    private float _standing;

    public FlatSearch(Codebook codebook, int scale, Masking? masking, SearchSettings settings, TrellisKernel trellis)
    {
        (_codebook, _masking, _settings, _trellis) = (codebook, masking, settings, trellis);
        Point = new SourcePoint(codebook, scale);
        _shortlist = new Shortlist(codebook.Dictionary.Families[scale]);
        _own = settings.UsesOwnFlats && !codebook.Own.At(scale).IsEmpty ? new(codebook, scale, settings.Lambda, trellis) : null;
        _choices = new Choices(settings.Drafts);
        _candidates = new int[Math.Min(settings.Candidates, codebook.StoredFlats(scale))];
        _scores = new float[_candidates.Length];
        _projections = [.. _candidates.Select(_ => new Projection(codebook.Dictionary.Families[scale]))];
    }

    /// <inheritdoc cref="Grain.Care"/>
    /// <remarks>Like masking, it applies only under the perceptual tune.</remarks>
    public float Care { get; set; } = 1;

    /// <inheritdoc cref="TileSource.Worth"/>
    public float Worth { get; set; } = 1;

    /// <summary>Whether the file has flats of its own for this size of square.</summary>
    public bool HasOwnFlats => _own is not null;

    /// <summary>The square of the last search.</summary>
    public SourcePoint Point { get; }

    /// <summary>
    /// The logarithm of the selector's odds that the last square is cheaper in quarters, or 0 if it did not say.
    /// </summary>
    public int SplitOdds { get; private set; }

    /// <summary>Made-up weights can leave every flat without a finite cost.</summary>
    public static OmkException NoChoice() => new("the dictionary is damaged: none of its flats can code the picture");

    /// <summary>The best choice for a square that must be coded whole.</summary>
    public Choice Best(Planes source, Forecast forecast, int favourite) =>
        Run(source, forecast, float.PositiveInfinity, favourite) is [var best, ..] ? best : throw NoChoice();

    /// <summary>The likeliest flat with no levels, for a square that will not be seen.</summary>
    public Choice Cheapest(Forecast forecast)
    {
        forecast.Complete();
        int label = Enumerable.Range(0, _codebook.StoredFlats(forecast.Square.Scale))
            .MinBy(flat => LabelSyntax.LabelBits(forecast, flat));
        _choices.Clear();
        _choices.Offer(label, _settings.Lambda * LabelSyntax.LabelBits(forecast, label), [], grain: default);
        return _choices.All[0];
    }

    /// <summary>The best choices for a square, best first. They last until the next search.</summary>
    /// <param name="source">The tile's source.</param>
    /// <param name="forecast">Begun for the square.</param>
    /// <param name="mostLost">
    /// If the frequencies that the square's size lacks cost more than this, there is no choice.
    /// Unless this is infinite, there is none either if the selector is sure of a split.
    /// </param>
    /// <param name="favourite">A label that must reach the trellis, or -1.</param>
    public ReadOnlySpan<Choice> Run(Planes source, Forecast forecast, float mostLost, int favourite)
    {
        forecast.Complete();
        Point.Read(source, forecast);
        _weight = Worth * (Care * _masking?.Weight(forecast.Square, forecast.LogStep - _codebook.Header.LogStep) ?? 1);
        SplitOdds = 0;
        if (_weight * Point.Lost > mostLost)
            return [];
        ChooseCandidates(source, forecast, favourite);
        if (SplitOdds >= _settings.SeenOdds * Fixed.Octave && float.IsFinite(mostLost))
            return [];
        _choices.Clear();
        _standing = float.PositiveInfinity;
        Score(forecast);
        bool misses = _weight * _projections[IndexOfLeast(_scores)].Missed > MostMissed;
        for (int finalist = 0; finalist < Math.Min(_settings.Finalists, _candidates.Length); finalist++)
        {
            int best = finalist == 0 && favourite >= 0 ? Math.Max(_candidates.IndexOf(favourite), 0) : IndexOfLeast(_scores);
            _scores[best] = float.PositiveInfinity;
            Try(forecast, _projections[best]);
        }

        if (misses)
        {
            _projections[0].Sketch(Point, forecast, FlatFamily.Plain);
            Try(forecast, _projections[0]);
        }

        if (_own is not null && _choices.All is [var stored, ..]
            && _own.Beats(stored.Cost / _weight, _weight, source, forecast, Point))
        {
            _choices.Offer(_own.Label, _weight * _own.Cost, _own.Levels, stored.Grain);
        }

        return _choices.All;
    }

    private static int IndexOfLeast(ReadOnlySpan<float> values)
    {
        int least = 0;
        for (int i = 1; i < values.Length; i++)
            least = values[i] < values[least] ? i : least;
        return least;
    }

    private static float Energy(ReadOnlySpan<float> values)
    {
        float sum = FloatVector.Dot(values, values);
        foreach (float value in values[(values.Length / 8 * 8)..])
            sum += value * value;
        return sum;
    }

    private void ChooseCandidates(Planes source, Forecast forecast, int favourite)
    {
        int flats = _codebook.StoredFlats(forecast.Square.Scale);
        if (flats == 1)
            return;
        _shortlist.Ask(Point, forecast, MathF.Sqrt(Worth * (_masking is null ? 1 : Care)));

        // The selector knows nothing of own flats, which may serve a square far better, nor of squares that are partly padding.
        (int x, int y, int side) = (forecast.Square.X, forecast.Square.Y, forecast.Square.Side);
        bool knows = _codebook.Version > 1 && !(_settings.UsesOwnFlats && _codebook.Own.Flats.Length > 0)
            && x + side <= source.Width && y + side <= source.Height;
        SplitOdds = knows && side > Square.MinSide ? _shortlist.SplitOdds : 0;
        _shortlist.Choose(_candidates);
        int guest = _settings.Explores ? (int)(BitConverter.SingleToUInt32Bits(Point.Weighted[0]) % flats) : favourite;
        if (guest >= 0 && guest < flats && !_candidates.Contains(guest))
            _candidates[^1] = guest;
    }

    /// <summary>A guess at each candidate's cost in bits, less a bit for each octave of the selector's odds.</summary>
    private void Score(Forecast forecast)
    {
        for (int candidate = 0; candidate < _candidates.Length; candidate++)
        {
            (Projection projection, int label) = (_projections[candidate], _candidates[candidate]);
            projection.Sketch(Point, forecast, label);
            _scores[candidate] = FloatVector.LogEnergy(projection.Coordinates, ScoreWeights, CostGuess.Sharpness * _weight)
                + projection.Missed * _weight / _settings.Lambda
                + _settings.LabelWeight * LabelSyntax.LabelBits(forecast, label)
                - (float)_shortlist.OddsOf(label) / Fixed.Octave;
        }
    }

    /// <summary>Quantises the square on one flat, and offers the result.</summary>
    private void Try(Forecast forecast, Projection projection)
    {
        projection.Refine();
        (int label, StoredFlat flat, float lost) = (projection.Label, projection.Flat, Point.Lost + projection.Missed);
        LevelModel model = flat.Model;
        Span<float> coordinates = _coordinates.AsSpan(0, Fixed.RoundUp(model.Count, 8));
        projection.Coordinates.CopyTo(_coordinates);
        Point.Weighted.AsSpan(flat.Span).CopyTo(coordinates[flat.Dimension..]);
        coordinates[model.Count..].Clear();
        int reach = FloatVector.LastAtLeast(coordinates, CostGuess.SmallestLast) + 1;
        float fixedCost = _weight * (lost + Energy(coordinates[reach..]))
            + _settings.Lambda * _settings.LabelWeight * LabelSyntax.LabelBits(forecast, label);
        if (fixedCost >= _choices.Limit)
            return;
        float rival = (_standing + _settings.HeadMargin - fixedCost) / _weight;
        TrellisPath path =
            _trellis.Search(coordinates[..reach], model, forecast.InitialState, _settings.Lambda / _weight, rival, _levels);
        _standing = Math.Min(_standing, fixedCost + _weight * path.HeadCost);
        float cost = fixedCost + _weight * path.Cost;
        if (cost >= _choices.Limit)
            return;
        for (int axis = 0; axis < path.Count; axis++)
            _levels[axis] *= (short)(1 | (BitConverter.SingleToInt32Bits(coordinates[axis]) >> 31));
        _choices.Offer(label, cost, _levels.AsSpan(0, path.Count), Grain.Of(coordinates, lost));
    }
}
