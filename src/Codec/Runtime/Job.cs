using System.Runtime.ExceptionServices;

namespace OmegaK.Codec.Runtime;

/// <summary>The threads, cancellation and progress of one call.</summary>
internal sealed class Job(int threads, IProgress<double>? progress, CancellationToken cancellation)
{
    private readonly Lock _gate = new();
    private double _done;

    /// <summary>A browser has one thread, which must never wait.</summary>
    public int Threads { get; } = OperatingSystem.IsBrowser() ? 1 : threads;

    public CancellationToken Cancellation => cancellation;

    /// <summary>The same threads and cancellation, for work that is not reported.</summary>
    public Job Quiet => new(Threads, null, cancellation);

    /// <summary>Runs a body for each index below a count. Of several failures, that of the lowest index is thrown.</summary>
    public void For(int count, Action<int> body)
    {
        int next = -1;
        var failures = new ExceptionDispatchInfo?[count];
        void Work()
        {
            for (int index; (index = Interlocked.Increment(ref next)) < count;)
            {
                try
                {
                    cancellation.ThrowIfCancellationRequested();
                    body(index);
                }
                catch (Exception failure)
                {
                    failures[index] = ExceptionDispatchInfo.Capture(failure);
                    Volatile.Write(ref next, count);
                }
            }
        }

        int workers = Math.Min(count, Threads);
        if (workers <= 1)
            Work();
        else
            Parallel.For(0, workers, _ => Work());
        Array.Find(failures, failure => failure is not null)?.Throw();
    }

    /// <summary>Reports that a further share of the whole job is done.</summary>
    public void Advance(double share)
    {
        lock (_gate)
            progress?.Report(_done = Math.Min(1, _done + share));
    }

    public void Complete() => Advance(1);
}
