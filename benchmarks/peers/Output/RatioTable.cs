namespace OmegaK.Benchmarks.Peers.Output;

/// <summary>Pairs of figures from one run, and how many times the second each first one is.</summary>
internal sealed class RatioTable(string first, string second)
{
    private readonly Table _table = new(["job", first, second, "ratio"]);

    public void Time(string job, double seconds, double others) =>
        _table.Add([job, Table.Time(seconds), Table.Time(others), Table.Ratio(seconds / others)]);

    public void Memory(string job, Usage usage, Usage other) =>
        _table.Add([job, Table.Memory(usage), Table.Memory(other), Table.Ratio(usage.PeakMegabytes / other.PeakMegabytes)]);

    public override string ToString() => _table.ToString();
}
