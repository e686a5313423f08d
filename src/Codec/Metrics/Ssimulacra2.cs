namespace OmegaK.Codec.Metrics;

/// <summary>
/// Jon Sneyers' SSIMULACRA 2.1 against one original: 100 for equal pictures, about 90 for no visible loss, 70 for high
/// quality and 50 for medium. The original's side is kept between scores, so one instance serves one caller at a time.
/// </summary>
internal sealed class Ssimulacra2
{
    private const int Channels = 3, NormsPerPlane = 6;

    private readonly PictureInfo _info;
    private readonly int _top;
    private readonly Light _light;
    private readonly ParallelOptions _parallel;
    private readonly (float Background, XybPyramid Pyramid)[] _originals;
    private readonly XybPyramid _distorted;

    public Ssimulacra2(Picture original, int threads, CancellationToken cancellation = default)
    {
        _info = original.Info;

        // At face value, 12 bits in 16 are so dark that any blur would pass. Both pictures are brightened as the original needs.
        _top = _info.BitDepth == 16 && !Colorimetry.Of(_info).IsHdr ? SampleSurvey.Of(original).Top : SampleRows.Full;
        _light = Light.Of(_info, _top);
        _parallel = new ParallelOptions { MaxDegreeOfParallelism = threads, CancellationToken = cancellation };
        _distorted = new XybPyramid(_info);

        // A picture with alpha is judged on a dark and on a light background, and gets the worse score.
        float[] backgrounds = _info.HasAlpha ? [0.1f, 0.9f] : [0.5f];
        _originals = [.. backgrounds.Select(background => (background, new XybPyramid(_info)))];
        foreach (var (background, pyramid) in _originals)
            pyramid.Load(original, background, _light, _parallel);
    }

    /// <summary>The published weights: a line for each scale, in the order of <see cref="ErrorMaps.Measure"/>.</summary>
    private static ReadOnlySpan<double> Weights =>
    [
        // X
        0, 0.000737660671, 0, 0, 0.000779348168, 0,
        0, 0.000437115573, 0, 1.10417264, 0.000662848341, 0.000152316328,
        0, 0.00164064375, 0, 1.84224555, 11.4411726, 0,
        0.000798910944, 0.000176816438, 0, 1.8787595, 10.9490699, 0,
        0.000728934699, 0.967793708, 0, 0.000140034243, 0.998176698, 0.000319497559,
        0.000455099211, 0, 0, 0.00136487662, 0, 0,
        // Y
        0, 0, 0, 7.46689033, 0, 17.445834,
        0.000623560163, 0, 0, 6.68367815, 0.00037724408, 1.02788994,
        225.205153, 0, 0, 19.2132382, 0.00114015246, 0.00123775564,
        176.393176, 0, 0, 24.43301, 0.285208026, 0.000448543692,
        0, 0, 0, 34.7790634, 44.8356253, 0,
        0, 0, 0, 0, 0, 0,
        // B
        0, 0.000868055657, 0, 0, 0, 0,
        0, 0.000531319187, 0, 0.000165338142, 0, 0,
        0, 0, 0, 0.00041791718, 0.00172908282, 0,
        0.00208270058, 0, 0, 8.82698276, 23.1924334, 0,
        95.1080499, 0.986397803, 0.983438279, 0.0012286405, 171.266726, 0.980785887,
        0, 0, 0, 0.000513006459, 0, 0.000108540579,
    ];

    /// <summary>The memory of the pyramids. One has three planes of floats, and a third more for its smaller scales.</summary>
    public static long Bytes(PictureInfo info)
    {
        // Rows are padded to whole vectors, and a picture that is too small is extended.
        const int Padding = 16;
        return (info.HasAlpha ? 3L : 2L) * (info.Width + Padding) * (info.Height + Padding) * Channels * sizeof(float) * 4 / 3;
    }

    public double Score(Picture distorted)
    {
        SampleRows.RequireSameSize(_info, distorted.Info);
        Light light = distorted.Info == _info ? _light : Light.Of(distorted.Info, _top);
        return _originals.Min(original =>
        {
            _distorted.Load(distorted, original.Background, light, _parallel);
            return ToScore(WeightedError(original.Pyramid));
        });
    }

    /// <summary>The published fit to subjective scores.</summary>
    private static double ToScore(double weightedError)
    {
        double error = 0.9562382616834844 * weightedError;
        error *= 2.326765642916932 + (error * (-0.020884521182843837 + (error * 6.248496625763138e-05)));
        return 100 - (10 * Math.Pow(error, 0.6276336467831387));
    }

    private double WeightedError(XybPyramid original)
    {
        int scales = original.Scales.Count;
        double[] errors = new double[Channels * scales];
        Parallel.For(0, errors.Length, _parallel, plane =>
        {
            // As published, a picture too small for six scales still takes the lines of weights one after another.
            var weights = Weights.Slice(plane * NormsPerPlane, NormsPerPlane);
            var (channel, scale) = Math.DivRem(plane, scales);
            bool withStructure = weights[0] > 0 || weights[NormsPerPlane / 2] > 0;
            double[] norms = new ErrorMaps(original.Scales[scale], _distorted.Scales[scale], channel, withStructure).Measure();
            for (int i = 0; i < NormsPerPlane; i++)
                errors[plane] += weights[i] * norms[i];
        });
        return errors.Sum();
    }
}
