namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>A whole file, and its <see cref="Goal.Miss"/>.</summary>
internal sealed record Trial(byte[] File, double Miss)
{
    /// <summary>Whether the measure was an error, and found none.</summary>
    public bool IsExact => double.IsNegativeInfinity(Miss);
}

/// <summary>
/// Looks for the step at which a goal is just met: along the slope until trials lie on both sides, and then between the nearest
/// two. Steps are given as their logarithms, in octaves.
/// </summary>
/// <param name="goal">What to meet.</param>
/// <param name="finest">The least step.</param>
/// <param name="coarsest">The largest step.</param>
/// <param name="first">The step to try first.</param>
/// <param name="slope">How much the miss is expected to rise in an octave.</param>
internal sealed class StepSearch(Goal goal, double finest, double coarsest, double first, double slope)
{
    // Over less than this, the slope between two trials is mostly noise.
    private const double MinSpan = 0.1;

    // Two trials this close lie on either side of a jump, with no other file between them.
    private const double JumpSpan = 0.005;

    // A file with no error at all has a miss of minus infinity.
    private const double MaxMiss = 8;

    private (double Step, double Miss)? _last, _met, _missed;
    private double _boldness = 1;

    /// <summary>The step to try next.</summary>
    public double Next { get; private set; } = Math.Clamp(first, finest, coarsest);

    public double Slope { get; private set; } = slope;

    public int Trials { get; private set; }

    /// <summary>The best trial that met the goal.</summary>
    public Trial? Best { get; private set; }

    /// <summary>Whether a trial met the goal with little to spare.</summary>
    public bool IsClose { get; private set; }

    /// <summary>Whether the last trial asks for a step beyond the range.</summary>
    public bool IsStuck { get; private set; }

    /// <summary>Takes the trial of <see cref="Next"/>.</summary>
    public void Record(Trial trial)
    {
        (double Step, double Miss) point = (Next, Math.Clamp(trial.Miss, -MaxMiss, MaxMiss));
        if (trial.Miss <= 0 && (Best is null || goal.Prefers(trial, Best)))
            Best = trial;
        IsClose |= trial.Miss <= 0 && trial.Miss >= -goal.Window;
        if (_last is { } last && Math.Abs(point.Step - last.Step) >= MinSpan)
            Slope = goal.Slope * Math.Clamp((point.Miss - last.Miss) / (point.Step - last.Step) / goal.Slope, 0.2, 3);

        // Trials that keep falling on one side mean that the slope is flatter than it seems.
        _boldness = ++Trials > 2 && _last?.Miss <= 0 == point.Miss <= 0 ? 2 * _boldness : 1;
        _last = point;
        (point.Miss <= 0 ? ref _met : ref _missed) = point;
        if (_met?.Step - _missed?.Step is > -JumpSpan and < JumpSpan)
            (_met, _missed, _boldness) = (null, null, 1);
        double aim = -goal.Aim;
        if (_met is { } met && _missed is { } missed)
        {
            (double Step, double Miss) other = point.Miss <= 0 ? missed : met;
            double share = Math.Clamp((aim - point.Miss) / (other.Miss - point.Miss), 0.02, 0.9);
            Next = double.Lerp(point.Step, other.Step, Math.Max(share, Math.Min(_boldness * share, 0.5)));
        }
        else
        {
            Next = Math.Clamp(point.Step + _boldness * (aim - point.Miss) / Slope, finest, coarsest);
            IsStuck = Next == point.Step;
        }
    }
}
