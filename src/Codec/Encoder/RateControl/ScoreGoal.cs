using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>A limit on how far the SSIMULACRA 2 score falls below 100.</summary>
internal sealed class ScoreGoal(Picture picture, double limit, Func<byte[], PictureReader> open, Job job) : Goal
{
    private Ssimulacra2? _metric;

    public override double Slope => 0.72;

    // At a score of 80 this is 0.6 points, and never over 0.9. A score jumps about from step to step, and is slow to measure.
    public override double Window => Math.Min(0.045, Math.Log2(1 + 0.9 / limit));

    public override double Aim => Window / 3;

    public override double TypicalMiss => Math.Log2(25 / limit);

    public override bool IsExact => limit == 0;

    public override double Miss(byte[] file)
    {
        if (_metric is null)
        {
            job.Memory.Take(Ssimulacra2.Bytes(picture.Info), "measuring the score");
            _metric = new Ssimulacra2(picture, job.Threads, job.Cancellation);
        }

        return Math.Log2((100 - _metric.Score(new Picture(picture.Info, open(file).ReadAll().Samples))) / limit);
    }

    public override Goal On(Picture sample, int headerBytes) => new ScoreGoal(sample, 0.92 * limit, open, job);
}
