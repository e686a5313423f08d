using System.Runtime.ExceptionServices;

namespace OmegaK.Clustering.Fitting;

/// <summary>
/// Spreads work over threads, and stops it when cancelled. Work is cut up by its size alone, never by the number of
/// threads, so sums that are taken piece by piece round the same way however many there are.
/// </summary>
internal readonly struct Workers(int threads, CancellationToken cancellationToken)
{
    public int Threads { get; } = Require.AtLeast(threads, 0);

    public CancellationToken CancellationToken => cancellationToken;

    /// <summary>For work inside a piece that already has a thread to itself.</summary>
    public Workers Alone => new(1, cancellationToken);

    public void For(int count, Action<int> body)
    {
        if (count > 1 && Threads != 1)
        {
            InParallel(count, body);
            return;
        }
        for (int i = 0; i < count; i++)
        {
            cancellationToken.ThrowIfCancellationRequested();
            body(i);
        }
    }

    public T[] Map<T>(int count, Func<int, T> body)
    {
        var results = new T[count];
        For(count, i => results[i] = body(i));
        return results;
    }

    /// <summary>Calls <paramref name="body"/> with the start and end of each run of <paramref name="length"/> items.</summary>
    public void ForRuns(int count, int length, Action<int, int> body) =>
        For((count + length - 1) / length, run => body(run * length, (int)Math.Min(count, (run + 1L) * length)));

    /// <summary>Sums vectors of one length that <paramref name="part"/> makes from consecutive runs of the items.</summary>
    public double[] Sum(int count, Func<int, int, double[]> part)
    {
        // Enough parts for the cores of most machines; few enough that all of them fit in memory at once.
        const int MostParts = 16, LeastRun = 1024;
        int parts = Math.Clamp(count / LeastRun, 1, MostParts);
        double[][] sums = Map(parts, i => part((int)((long)count * i / parts), (int)((long)count * (i + 1) / parts)));
        foreach (double[] sum in sums.Skip(1))
            Kernels.Vectors.AddScaled(sum, 1, sums[0]);
        return sums[0];
    }

    /// <summary>A failure comes out as itself, as it does on one thread.</summary>
    private void InParallel(int count, Action<int> body)
    {
        int limit = Threads == 0 ? Environment.ProcessorCount : Threads;
        try
        {
            Parallel.For(0, count, new() { MaxDegreeOfParallelism = limit, CancellationToken = cancellationToken }, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
