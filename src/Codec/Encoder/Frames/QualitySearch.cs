using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Frames;

/// <summary>
/// Meets an animation's target with one quality for all its frames, so that none stands out. A PSNR, an error budget or a score
/// holds for every frame as it decodes, and a size for the whole file.
/// </summary>
/// <param name="trial">Encodes the animation, shows an observer each frame and what it decodes to, and gives the size.</param>
internal sealed class QualitySearch(Target target, Func<Target, Action<Picture, Picture>?, long> trial, Job job)
{
    private const double First = 75, Lowest = 0, Highest = 100;

    // A search that has met its target gives up on getting close after these.
    private const int MaxTrials = 6;

    // A miss is in units of how far within the target is close enough. It is met from 0 down, and close down to −1.
    private const double CloseDecibels = 0.15, ClosePoints = 0.9, CloseOctaves = 0.04, Aim = -0.5;

    // A frame with no error at all has a miss of minus infinity.
    private const double MaxMiss = 100;

    private long _smallest = long.MaxValue;

    private bool IsSize => target.Kind == TargetKind.Size;

    /// <summary>How much the miss of a typical photo rises with each point of quality.</summary>
    private double Slope =>
        IsSize ? 0.03 / CloseOctaves : target.Kind == TargetKind.Score ? -0.5 / ClosePoints : -0.2 / CloseDecibels;

    public static double MeanError(Picture source, Picture decoded)
    {
        var error = new SquaredError(source.Info);
        error.Add(source.Samples.Span, decoded.Samples.Span);
        return error.Mean;
    }

    /// <summary>A quality, or the lossless target.</summary>
    public Target Find()
    {
        (double Quality, double Miss)? met = null, missed = null;
        for (double quality = First, next, trials = 1; ; quality = next, trials++)
        {
            double miss = Math.Clamp(Miss(Target.Quality(quality)), -MaxMiss, MaxMiss);
            (miss <= 0 ? ref met : ref missed) = (quality, miss);

            // Trials that keep falling on one side mean that the slope is flatter than it seems.
            next = met is { } good && missed is { } bad
                ? double.Lerp(good.Quality, bad.Quality, Math.Clamp((Aim - good.Miss) / (bad.Miss - good.Miss), 0.1, 0.9))
                : Math.Clamp(quality + Math.Pow(1.5, trials - 1) * (Aim - miss) / Slope, Lowest, Highest);
            if (next == quality || met?.Miss >= -1 || (met is not null && missed is not null && trials >= MaxTrials))
                break;
        }

        if (IsSize && met?.Quality is null or Highest && Miss(Target.Lossless) <= 0)
            return Target.Lossless;
        return met is { } best ? Target.Quality(best.Quality)
            : !IsSize ? Target.Lossless
            : throw new OmkException($"the animation does not fit in {target.Value} bytes: its smallest file has {_smallest}");
    }

    private double Miss(Target tried)
    {
        double worst = double.NegativeInfinity;
        long bytes = trial(tried, IsSize ? null : (source, decoded) => worst = Math.Max(worst, Miss(source, decoded)));
        _smallest = Math.Min(_smallest, bytes);
        return IsSize ? Math.Log2(bytes / target.Value) / CloseOctaves : worst;
    }

    private double Miss(Picture source, Picture decoded)
    {
        if (target.Kind == TargetKind.Score)
        {
            using MemoryLease memory = job.Memory.Take(Ssimulacra2.Bytes(source.Info), "measuring the score");
            var metric = new Ssimulacra2(source, job.Threads, job.Cancellation);
            return (target.Value - metric.Score(new Picture(source.Info, decoded.Samples))) / ClosePoints;
        }

        double error = MeanError(source, decoded);
        double limit = target.Kind == TargetKind.Psnr
            ? Math.Pow(10, -target.Value / 10)
            : target.Value * SquaredError.OfMeanBlock(source);
        return error == 0 ? double.NegativeInfinity : 10 * Math.Log10(error / limit) / CloseDecibels;
    }
}
