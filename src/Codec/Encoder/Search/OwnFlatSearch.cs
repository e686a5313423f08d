using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>Looks for an own flat that serves a square better than the dictionary's best.</summary>
internal sealed class OwnFlatSearch
{
    private readonly Codebook _codebook;
    private readonly int _scale;
    private readonly int[] _leaning, _fixed, _points;
    private readonly CentreTable _centres;
    private readonly SourcePoint _upright;
    private readonly BlockPoint _block;
    private readonly FlatPricer _pricer;
    private readonly float[] _scaled;

    public OwnFlatSearch(Codebook codebook, int scale, float lambda, TrellisKernel trellis)
    {
        OwnFlat[] flats = [.. codebook.Own.At(scale)];
        int[] usable = [.. Enumerable.Range(0, flats.Length).Where(flat => float.IsFinite(flats[flat].Record.LabelBits))];
        _leaning = [.. usable.Where(flat => !flats[flat].IsFixed)];
        _fixed = [.. usable.Where(flat => flats[flat].Record is { IsFixed: true, Dimension: > 0 })];
        _points = [.. usable.Where(flat => flats[flat].Record is { IsFixed: true, Dimension: 0 })];
        _centres = new CentreTable([.. _points.Select(flat => flats[flat].WeightedCentre)]);
        (_codebook, _scale, _upright, _block) = (codebook, scale, new SourcePoint(codebook, scale), new BlockPoint(scale));
        (_pricer, _scaled) = (new FlatPricer(trellis, lambda), new float[Axes.CountAt(scale)]);
    }

    public int Label => _codebook.StoredFlats(_scale) + _pricer.Best;

    public float Cost => _pricer.Cost;

    public ReadOnlySpan<short> Levels => _pricer.Levels;

    /// <param name="cost">That of the dictionary's best flat.</param>
    /// <param name="weight">What the square's distortion counts for. Costs here are divided by it.</param>
    /// <param name="source">The tile's source.</param>
    /// <param name="forecast">Complete for the square.</param>
    /// <param name="posed">The square, read under that forecast.</param>
    public bool Beats(float cost, float weight, Planes source, Forecast forecast, SourcePoint posed)
    {
        _pricer.Begin(cost, weight);
        if (_fixed.Length + _points.Length > 0)
            TryFixed(source, forecast.Upright(forecast.Square, forecast.LogStep));
        if (_leaning.Length > 0)
        {
            _block.Take(posed, forecast, _codebook.Dictionary.Families[_scale].Flats[FlatFamily.Plain]);
            _pricer.TrySparsest(_block, _codebook.Own.At(_scale), _leaning);
        }

        return _pricer.Best >= 0;
    }

    private void TryFixed(Planes source, Forecast upright)
    {
        _upright.Read(source, upright);
        _block.Take(_upright, upright, plain: null).Coordinates.CopyTo(_scaled, 0);
        FloatVector.Scale(_scaled, _block.Step);

        // A centre is of no use where it leaves much more than the dictionary's flats do.
        int nearest = _centres.Nearest(_scaled, 4 * _pricer.Cost * _block.Step * _block.Step);
        if (nearest >= 0)
            _pricer.Try(_block, _codebook.Own.At(_scale), _points[nearest]);
        _pricer.TrySparsest(_block, _codebook.Own.At(_scale), _fixed);
    }
}
