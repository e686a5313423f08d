using OmegaK.Codec.Metrics;

namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>A limit on <see cref="SquaredError.Mean"/>.</summary>
internal sealed class ErrorGoal(Picture picture, double limit, Func<byte[], PictureReader> open) : Goal
{
    // Keeps the guarantee from hanging on the order in which someone else sums the same errors.
    private const double Allowance = 1e-9;

    private const double DecibelsPerOctave = 3.0103;

    public double Limit => limit;

    public override double Slope => 1.3;

    public override double Window => 0.099 / DecibelsPerOctave;

    public override double TypicalMiss => -36 / DecibelsPerOctave - Math.Log2(limit);

    // One sample that is off by one would be too much.
    public override bool IsExact => limit * Math.Pow(picture.Info.MaxSample, 2) * picture.Samples.Length < 1;

    public static double Psnr(Picture picture, PictureReader decoded) => Measure(picture, decoded).Psnr;

    public double PsnrOf(Trial trial) => -10 * Math.Log10(limit * Math.Pow(2, trial.Miss - Allowance));

    public override double Miss(byte[] file) => Math.Log2(Measure(picture, open(file)).Mean / limit) + Allowance;

    public override Goal On(Picture sample, int headerBytes) => new ErrorGoal(sample, 1.1 * limit, open);

    private static SquaredError Measure(Picture picture, PictureReader decoded)
    {
        var error = new SquaredError(picture.Info);
        byte[] row = new byte[picture.Info.RowBytes];
        for (int y = 0; y < picture.Info.Height; y++)
        {
            decoded.ReadRows(row);
            error.Add(picture.Row(y), row);
        }

        return error;
    }
}
