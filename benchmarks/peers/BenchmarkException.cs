namespace OmegaK.Benchmarks.Peers;

/// <summary>A program is missing or failed, or a round trip gave the wrong picture.</summary>
internal sealed class BenchmarkException(string message) : Exception(message)
{
    public static void Unless(bool holds, string message)
    {
        if (!holds)
            throw new BenchmarkException(message);
    }
}
