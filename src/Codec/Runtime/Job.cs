using System.Runtime.ExceptionServices;

namespace OmegaK.Codec.Runtime;

/// <summary>The threads, cancellation, progress and memory of one call.</summary>
internal sealed class Job(int threads, IProgress<double>? progress, CancellationToken cancellation, MemoryBudget? memory = null)
{
    private readonly Lock _gate = new();
    private double _done;

    /// <summary>A browser has one thread, which must never wait.</summary>
    public int Threads { get; } = OperatingSystem.IsBrowser() ? 1 : threads;

    public CancellationToken Cancellation => cancellation;

    public MemoryBudget Memory { get; } = memory ?? MemoryBudget.Unlimited;

    /// <summary>The same threads, cancellation and memory, for work that is not reported.</summary>
    public Job Quiet => new(Threads, null, cancellation, Memory);

    /// <summary>This job, before it has reported any progress, on no more threads than there is memory for.</summary>
    public Job Within(long bytesPerThread) => new(Memory.Fitting(Threads, bytesPerThread), progress, cancellation, Memory);

    /// <summary>
    /// Runs a body for each index below a count. Once an index has started, so has every lower one, and so a body may wait for
    /// those. After a failure no more are started, and of several failures, that of the lowest index is thrown.
    /// </summary>
    /// <param name="bytesEach">The memory that a body works in. No more run at once than there is room for.</param>
    public void For(int count, Action<int> body, long bytesEach = 0)
    {
        int next = -1;
        var failures = new ExceptionDispatchInfo?[count];
        void Work()
        {
            // Cancellation is looked at before an index is taken: one that was taken and dropped would be waited for in vain.
            for (int index; !cancellation.IsCancellationRequested && (index = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    body(index);
                }
                catch (Exception failure)
                {
                    failures[index] = ExceptionDispatchInfo.Capture(failure);
                    Volatile.Write(ref next, count);
                }
            }
        }

        int workers = Math.Min(count, Memory.Fitting(Threads, bytesEach));
        using MemoryLease working = Memory.Take(workers * bytesEach, "the threads' work");
        if (OperatingSystem.IsBrowser() || workers <= 1)
            Work();
        else
            Parallel.For(0, workers, _ => Work());
        Array.Find(failures, failure => failure is not null)?.Throw();
        cancellation.ThrowIfCancellationRequested();
    }

    /// <summary>Reports that a further share of the whole job is done.</summary>
    public void Advance(double share)
    {
        lock (_gate)
            progress?.Report(_done = Math.Min(1, _done + share));
    }

    public void Complete() => Advance(1);
}
