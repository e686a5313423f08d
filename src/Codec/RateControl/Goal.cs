using OmegaK.Codec.Analysis;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.RateControl;

/// <summary>
/// A target as a limit on some measure of a file. A file's miss is the logarithm of its measure over the limit, to base 2: that
/// is about linear in the logarithm of the step, and at most zero where the target is met.
/// </summary>
internal abstract class Goal
{
    /// <summary>How much the miss of a typical photo rises when the step doubles.</summary>
    public abstract double Slope { get; }

    /// <summary>How far below zero a miss may be for the search to end.</summary>
    public abstract double Window { get; }

    /// <summary>The miss of a typical photo at the default quality.</summary>
    public abstract double TypicalMiss { get; }

    /// <summary>Whether only the exact picture will do.</summary>
    public abstract bool IsExact { get; }

    /// <param name="picture">What is to be encoded.</param>
    /// <param name="headerBytes">The size of the file's header.</param>
    /// <param name="options">Gives the target.</param>
    /// <param name="job">The threads to measure with.</param>
    public static Goal For(Picture picture, int headerBytes, EncoderOptions options, Job job)
    {
        var decoding = new DecoderOptions { Dictionary = options.Dictionary, MaxPixels = long.MaxValue, Threads = job.Threads };
        PictureReader Open(byte[] file) => Omk.OpenRead(new MemoryStream(file), decoding, job.Cancellation);
        double value = options.Target.Value;
        return options.Target.Kind switch
        {
            TargetKind.Psnr => new ErrorGoal(picture, Math.Pow(10, -value / 10), Open),
            TargetKind.Error => new ErrorGoal(picture, value * SquaredError.OfMeanBlock(picture), Open),
            TargetKind.Score => new ScoreGoal(picture, 100 - value, Open, job),
            _ => new SizeGoal(picture, value - headerBytes, headerBytes),
        };
    }

    public abstract double Miss(byte[] file);

    /// <summary>The goal that a sample of the picture meets at about the same step.</summary>
    public abstract Goal On(Picture sample, int headerBytes);

    /// <summary>Of two files that meet the goal, whether the first serves it better.</summary>
    public virtual bool Prefers(Trial trial, Trial other) => trial.File.Length < other.File.Length;
}

/// <summary>A limit on <see cref="SquaredError.Mean"/>.</summary>
internal sealed class ErrorGoal(Picture picture, double limit, Func<byte[], PictureReader> open) : Goal
{
    // Keeps the guarantee from hanging on the order in which someone else sums the same errors.
    private const double Allowance = 1e-9;

    private const double DecibelsPerOctave = 3.0103;

    public double Limit => limit;

    public override double Slope => 1.4;

    public override double Window => 0.09 / DecibelsPerOctave;

    public override double TypicalMiss => -36 / DecibelsPerOctave - Math.Log2(limit);

    // One sample that is off by one would be too much.
    public override bool IsExact =>
        limit * picture.Info.MaxSample * picture.Info.MaxSample * picture.Info.Width * picture.Info.Height * picture.Info.ColourChannels < 1;

    public static double Psnr(Picture picture, PictureReader decoded) => Measure(picture, decoded).Psnr;

    public double PsnrOf(Trial trial) => -10 * Math.Log10(limit * Math.Pow(2, trial.Miss - Allowance));

    public override double Miss(byte[] file) => Math.Log2(Measure(picture, open(file)).Mean / limit) + Allowance;

    public override Goal On(Picture sample, int headerBytes) => new ErrorGoal(sample, limit, open);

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

/// <summary>A limit on how far the SSIMULACRA 2 score falls below 100.</summary>
internal sealed class ScoreGoal(Picture picture, double limit, Func<byte[], PictureReader> open, Job job) : Goal
{
    private Ssimulacra2? _metric;

    public override double Slope => 0.8;

    // About 2% of the size.
    public override double Window => 0.025;

    public override double TypicalMiss => Math.Log2(25 / limit);

    public override bool IsExact => limit == 0;

    public override double Miss(byte[] file)
    {
        _metric ??= new Ssimulacra2(picture, job.Threads, job.Cancellation);
        return Math.Log2((100 - _metric.Score(new Picture(picture.Info, open(file).ReadAll().Samples))) / limit);
    }

    public override Goal On(Picture sample, int headerBytes) => new ScoreGoal(sample, limit, open, job);
}

/// <summary>A limit on the bytes after the header.</summary>
internal sealed class SizeGoal(Picture picture, double limit, int headerBytes) : Goal
{
    // Stands for a limit that the header alone has used up.
    private const double NoRoom = 0.5;

    public double Limit => limit;

    public override double Slope => -1.1;

    public override double Window => -Math.Log2(0.98);

    public override double TypicalMiss => Math.Log2(Pixels(picture) / 8 / Math.Max(limit, NoRoom));

    public override bool IsExact => false;

    public override double Miss(byte[] file) => Math.Log2((file.Length - headerBytes) / Math.Max(limit, NoRoom));

    public override Goal On(Picture sample, int headerBytes) =>
        new SizeGoal(sample, limit * Pixels(sample) / Pixels(picture), headerBytes);

    public override bool Prefers(Trial trial, Trial other) => trial.File.Length > other.File.Length;

    private static double Pixels(Picture picture) => (double)picture.Info.Width * picture.Info.Height;
}
