using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>Encodes one crop with the real encoder, and keeps each decision as a <see cref="Sample"/>.</summary>
internal sealed class SampleCollector : IBlockObserver
{
    private readonly SourcePoint[] _points;
    private readonly float[][] _weights;

    public SampleCollector(Codebook codebook, Planes source, SearchSettings settings)
    {
        (Codebook, Source) = (codebook, source);
        _points = [.. Enumerable.Range(0, Square.Scales).Select(scale => new SourcePoint(codebook, scale))];
        _weights = [.. _points.Select(point => point.Weights.ToArray())];
        var search = new TileSearch(codebook, new(source), settings);
        search.SearchAll();
        Decoded = search.Tile;
        var counter = default(BitCounter);
        var levels = new LevelSyntax(codebook.Dictionary.ZeroShares.Span) { Tally = Tally };
        new TileCoder(codebook, Decoded, search.Plan) { Levels = levels, Observer = this }.CodeAll(ref counter);
    }

    /// <summary>By scale.</summary>
    public List<Sample>[] Samples { get; } = [.. Enumerable.Range(0, Square.Scales).Select(_ => new List<Sample>())];

    /// <summary>The zeros and ones of each of the <see cref="LevelTables"/>.</summary>
    public float[] Tally { get; } = new float[2 * LevelTables.Length];

    public Tile Decoded { get; }

    public Codebook Codebook { get; }

    public Planes Source { get; }

    public void Split(Forecast forecast)
    {
        forecast.Complete();
        Samples[forecast.Square.Scale].Add(
            new(forecast) { Chosen = !Codebook.Header.PlainOnly, SelectorInputs = Look(forecast) });
    }

    public void Block(Forecast forecast, int label, ReadOnlySpan<short> levels)
    {
        int scale = forecast.Square.Scale;
        (SourcePoint point, CodingFlat flat) = (_points[scale], Codebook.Flat(scale, label));
        var sample = new BlockSample(forecast, flat.Span)
        {
            SelectorInputs = Look(forecast),
            Label = label,
            Dimension = flat.Dimension,
            Chosen = !Codebook.Header.PlainOnly,
            Amplitude = forecast.Description.Amplitude * point.StepsPerUnit,
            Weights = _weights[scale],
            HalfSteps = new short[levels.Length],
        };
        point.Weighted.AsSpan(0, flat.Span).CopyTo(sample.Point);
        FloatVector.Convert(forecast.Predictors, point.StepsPerUnit, 0, sample.Predictors);
        for (int i = 0; i < sample.HintsAndAngles.Length; i++)
            sample.HintsAndAngles[i] = (float)forecast.Outputs[Forecast.FirstHint + i] / Perceptron.One;
        for (int axis = 0, state = 0; axis < levels.Length; state = Quantiser.Next(state, levels[axis++]))
            sample.HalfSteps[axis] = (short)Quantiser.HalfSteps(state, Math.Abs((int)levels[axis]));
        Samples[scale].Add(sample);
    }

    /// <summary>Reads the square, and gives what the selector would see of it.</summary>
    private short[] Look(Forecast forecast)
    {
        int scale = forecast.Square.Scale;
        short[] inputs = new short[Shortlist.InputCount];
        _points[scale].Read(Source, forecast);
        Shortlist.WriteInputs(Codebook.Dictionary.Families[scale], _points[scale], forecast, gain: 1, inputs);
        return inputs;
    }
}
