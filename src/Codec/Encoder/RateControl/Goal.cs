using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.Encoder.RateControl;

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

    /// <summary>How far below zero the search aims.</summary>
    public virtual double Aim => Window / 2;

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
        PictureReader Open(byte[] file) => FileDecoder.Open(file, options.Dictionary, job);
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

    /// <summary>
    /// The goal that a <see cref="Mosaic"/> of the picture meets at about the same step. Its seams and its quick search cost
    /// bytes and squared error, while it has no large shapes to lose score on. The factors are those of typical photos.
    /// </summary>
    public abstract Goal On(Picture sample, int headerBytes);

    /// <summary>Of two files that meet the goal, whether the first serves it better.</summary>
    public virtual bool Prefers(Trial trial, Trial other) => trial.File.Length < other.File.Length;
}
