namespace OmegaK.Codec.Runtime;

/// <summary>
/// The memory that the work on one picture may hold at once. Whatever grows with a file's sizes or counts is taken from here
/// before it is allocated, so that a file which asks for too much is refused. Any number of threads may share a budget.
/// </summary>
/// <param name="limit">In bytes.</param>
internal sealed class MemoryBudget(long limit)
{
    /// <summary>Enough for the most demanding job, a score, on a photo of 150 megapixels.</summary>
    public const long DefaultLimit = 8_000_000_000;

    private readonly Lock _gate = new();
    private long _taken;

    public static MemoryBudget Unlimited => new(long.MaxValue);

    /// <summary>Takes bytes until the lease is disposed. What is held to the end of the work needs no giving back.</summary>
    /// <param name="what">Names them in a refusal, such as "a row of tiles".</param>
    /// <exception cref="OmkException">They would go over the limit.</exception>
    public MemoryLease Take(long bytes, string what)
    {
        lock (_gate)
        {
            if (bytes > limit - _taken)
            {
                throw new OmkException($"{what} would bring the memory to {Amount((double)_taken + bytes)}, "
                    + $"over the limit of {Amount(limit)} (see --max-memory or MaxMemory)")
                { IsOverMemory = true };
            }

            _taken += bytes;
            return new(this, bytes);
        }
    }

    /// <summary>Refuses bytes that would not fit, but does not keep them: they are brief, or their holder takes them.</summary>
    public void Check(long bytes, string what) => Take(bytes, what).Dispose();

    /// <summary>
    /// How many of some things to have at once, such as threads: at least one, and else no more than fill half of what is left.
    /// The other half is kept for what cannot be done without.
    /// </summary>
    public int Fitting(int wanted, long bytesEach)
    {
        lock (_gate)
            return (int)Math.Clamp((limit - _taken) / 2 / Math.Max(bytesEach, 1), 1, Math.Max(wanted, 1));
    }

    /// <summary>Whether bytes that could be done without fit in that half.</summary>
    public bool HasSpare(long bytes) => Fitting(2, bytes / 2) == 2;

    /// <summary>A copy, for a piece of work that ends before anything more is taken here. It gives nothing back.</summary>
    public MemoryBudget Fork()
    {
        lock (_gate)
            return new(limit) { _taken = _taken };
    }

    /// <summary>For <see cref="MemoryLease"/> alone.</summary>
    public void GiveBack(long bytes)
    {
        lock (_gate)
            _taken -= bytes;
    }

    private static string Amount(double bytes) => bytes switch
    {
        < 1e3 => $"{bytes} B",
        < 1e6 => $"{bytes / 1e3:0.#} kB",
        < 1e9 => $"{bytes / 1e6:0.#} MB",
        _ => $"{bytes / 1e9:0.##} GB",
    };
}

/// <summary>Bytes that were taken from a budget.</summary>
internal sealed class MemoryLease(MemoryBudget budget, long bytes) : IDisposable
{
    private long _bytes = bytes;

    public void Dispose() => budget.GiveBack(Interlocked.Exchange(ref _bytes, 0));
}
