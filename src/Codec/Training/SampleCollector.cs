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
    private const int Head = StoredFlat.Head;

    private readonly SourcePoint[] _points;
    private readonly float[][] _weights;

    public SampleCollector(Codebook codebook, Planes source, SearchSettings settings)
    {
        (Codebook, Source) = (codebook, source);
        _points = [.. Enumerable.Range(0, Square.Scales).Select(scale => new SourcePoint(codebook, scale))];
        _weights = [.. _points.Select(point => point.Weights[..Head].ToArray())];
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

    public void Split(Forecast forecast) =>
        Samples[forecast.Square.Scale].Add(new Sample([.. forecast.Description.Inputs], [.. forecast.Description.Signatures]));

    public void Block(Forecast forecast, int label, ReadOnlySpan<short> levels)
    {
        int scale = forecast.Square.Scale;
        (SourcePoint point, CodingFlat flat) = (_points[scale], Codebook.Flat(scale, label));
        point.Read(Source, forecast);
        Span<float> residual = stackalloc float[Head];
        point.Residual(flat, forecast, residual);
        var sample = new BlockSample([.. forecast.Description.Inputs], [.. forecast.Description.Signatures])
        {
            Label = label,
            Chosen = !Codebook.Header.PlainOnly,
            SelectorInputs = new short[Shortlist.InputCount],
            Predictors = new float[Forecast.PredictorCount],
            Amplitude = forecast.Description.Amplitude * point.StepsPerUnit,
            HintsAndAngles = new float[BlockSample.HintsAndAnglesCount],
            Coordinates = new float[Head],
            TurnSlopes = Codebook.IsGrey
                ? []
                : [TurnSlope(flat, scale, residual, orange: true), TurnSlope(flat, scale, residual, orange: false)],
            Weights = _weights[scale],
            HalfSteps = new short[levels.Length],
        };
        Shortlist.WriteInputs(Codebook.Dictionary.Families[scale], point, forecast, sample.SelectorInputs);
        FloatVector.Convert(forecast.Predictors, point.StepsPerUnit, 0, sample.Predictors);
        flat.Project(residual, sample.Coordinates);
        for (int i = 0; i < sample.HintsAndAngles.Length; i++)
            sample.HintsAndAngles[i] = (float)forecast.Outputs[Forecast.FirstHint + i] / Perceptron.One;
        for (int axis = 0, state = 0; axis < levels.Length; state = Quantiser.Next(state, levels[axis++]))
            sample.HalfSteps[axis] = (short)Quantiser.HalfSteps(state, Math.Abs((int)levels[axis]));
        Samples[scale].Add(sample);
    }

    private float[] TurnSlope(CodingFlat flat, int scale, ReadOnlySpan<float> residual, bool orange)
    {
        Span<float> change = stackalloc float[Head];
        float[] weights = _weights[scale], slope = new float[Head];
        foreach (ColourTriple triple in Axes.At(scale).Triples)
        {
            int luma = triple.Luma, chroma = orange ? triple.Orange : triple.Purple;
            if (chroma >= Head)
                break;
            change[luma] = residual[chroma] * weights[luma] / weights[chroma];
            change[chroma] = -residual[luma] * weights[chroma] / weights[luma];
        }

        flat.Project(change, slope);
        return slope;
    }
}
