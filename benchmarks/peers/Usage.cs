namespace OmegaK.Benchmarks.Peers;

/// <summary>What a process took, from start to exit.</summary>
/// <param name="Seconds">By the clock.</param>
/// <param name="CpuSeconds">In the program and in the kernel. Other load disturbs this far less.</param>
internal readonly record struct Usage(double Seconds, double PeakMegabytes, double CpuSeconds = 0)
{
    /// <summary>One after the other.</summary>
    public static Usage Total(IEnumerable<Usage> usages) => usages.Aggregate(default(Usage), (a, b) =>
        new(a.Seconds + b.Seconds, Math.Max(a.PeakMegabytes, b.PeakMegabytes), a.CpuSeconds + b.CpuSeconds));

    /// <summary>Of several runs of one command. Other load only ever adds time, so the least counts.</summary>
    public static Usage Best(Usage[] runs) =>
        new(runs.Min(run => run.Seconds), runs.Max(run => run.PeakMegabytes), runs.Min(run => run.CpuSeconds));
}
