namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>Comparisons within one run, each beside the project's goal for it, if it has one.</summary>
internal sealed class GoalTable
{
    private readonly Table _table = new(["job", "omk", "the other", "result", "goal"]);

    public void Ratio(string job, Usage ours, Usage other, double? most = null, double? least = null)
    {
        double ratio = ours.Seconds / other.Seconds;
        string goal = most is not null ? Goal($"at most {most}×", ratio <= most)
            : least is not null ? Goal($"at least {least}×", ratio >= least)
            : "";
        _table.Add([job, Table.Time(ours), Table.Time(other), ratio < 0.1 ? $"{ratio:F3}×" : $"{ratio:F2}×", goal]);
    }

    public void Excess(string job, Usage ours, Usage other, double? mostMilliseconds = null)
    {
        double excess = 1000 * (ours.Seconds - other.Seconds);
        string goal = mostMilliseconds is null ? "" : Goal($"at most +{mostMilliseconds} ms", excess <= mostMilliseconds);
        _table.Add([job, Table.Time(ours), Table.Time(other), $"{excess:+0;−0} ms", goal]);
    }

    public void Memory(string job, Usage ours, Usage other, double most) => _table.Add(
        [job, Table.Memory(ours), Table.Memory(other), "", Goal($"under {most} MB", ours.PeakMegabytes < most)]);

    public override string ToString() => _table.ToString();

    private static string Goal(string goal, bool isMet) => $"{goal}: {(isMet ? "met" : "**missed**")}";
}
