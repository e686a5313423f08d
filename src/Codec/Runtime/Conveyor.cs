namespace OmegaK.Codec.Runtime;

/// <summary>Work on large items that must be fetched in order and used in order, but that are independent in between.</summary>
internal static class Conveyor
{
    // With more in flight, the thread that fetches and uses the items would hardly keep up, and memory would grow for nothing.
    private const int MostInFlight = 12;

    /// <summary>The result of <paramref name="work"/> on each item, done ahead of the caller on the job's threads.</summary>
    /// <param name="bytesEach">The memory of an item while it is on its way.</param>
    public static IEnumerable<TResult> Convey<TItem, TResult>(
        this Job job, IEnumerable<TItem> items, Func<TItem, TResult> work, long bytesEach)
    {
        int threads = job.Memory.Fitting(Math.Min(job.Threads, MostInFlight), bytesEach);

        // The test for a browser lets its trimmer drop tasks and the thread pool.
        return OperatingSystem.IsBrowser() || threads == 1
            ? InTurn(job, items, work, bytesEach)
            : Ahead(job, items, work, bytesEach, threads);
    }

    private static IEnumerable<TResult> InTurn<TItem, TResult>(
        Job job, IEnumerable<TItem> items, Func<TItem, TResult> work, long bytesEach)
    {
        using MemoryLease lease = job.Memory.Take(2 * bytesEach, "the threads' work");
        foreach (TItem item in items)
        {
            job.Cancellation.ThrowIfCancellationRequested();
            yield return work(item);
        }
    }

    private static IEnumerable<TResult> Ahead<TItem, TResult>(
        Job job, IEnumerable<TItem> items, Func<TItem, TResult> work, long bytesEach, int threads)
    {
        using MemoryLease lease = job.Memory.Take((threads + 1) * bytesEach, "the threads' work");
        Queue<Task<TResult>> running = [];
        try
        {
            foreach (TItem item in items)
            {
                job.Cancellation.ThrowIfCancellationRequested();

                // The thread that falls free takes the next item before the caller gets its result.
                Task<TResult>? oldest = running.Count == threads ? running.Dequeue() : null;
                oldest?.GetAwaiter().GetResult();
                running.Enqueue(Task.Run(() => work(item), CancellationToken.None));
                if (oldest is not null)
                    yield return oldest.Result;
            }

            while (running.TryDequeue(out Task<TResult>? next))
                yield return next.GetAwaiter().GetResult();
        }
        finally
        {
            foreach (Task abandoned in running)
                abandoned.ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing).GetAwaiter().GetResult();
        }
    }
}
