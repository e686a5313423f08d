using System.Diagnostics;
using System.Runtime;
using OmegaK.Codec;
using SixLabors.ImageSharp;
using SixLabors.ImageSharp.PixelFormats;

namespace OmegaK.Benchmarks.Peers;

/// <summary>This program as a process of its own, which decodes one file on one thread and prints what that took.</summary>
internal static class DecodeProbe
{
    public const string First = "--first-decode", Steady = "--steady-decode";

    // The JIT compiles a method for the last time after two spells of 30 calls, and does so in the background.
    private const int LeastWarmCalls = 100, TimedCalls = 30;

    private static readonly TimeSpan Quiet = TimeSpan.FromSeconds(0.5), LongestWarming = TimeSpan.FromSeconds(30);

    /// <summary>Prints the seconds of a call, and the bytes that it allocates.</summary>
    public static int Run(string mode, string path)
    {
        byte[] file = File.ReadAllBytes(path);

        // A decoder's assembly is loaded when its method is first called, which is within the time.
        Action<byte[]> decode = path.EndsWith(".omk", StringComparison.Ordinal) ? ByOmk : ByImageSharp;
        if (mode == Steady)
            Warm(decode, file);
        int calls = mode == Steady ? TimedCalls : 1;
        double least = double.PositiveInfinity;

        // A first call is timed by the clock, since the JIT works on another thread meanwhile.
        var clock = Stopwatch.StartNew();
        TimeSpan Now() => mode == Steady ? Environment.CpuUsage.TotalTime : clock.Elapsed;
        long before = GC.GetAllocatedBytesForCurrentThread();
        for (int call = 0; call < calls; call++)
        {
            TimeSpan start = Now();
            decode(file);
            least = Math.Min(least, (Now() - start).TotalSeconds);
        }

        long allocated = (GC.GetAllocatedBytesForCurrentThread() - before) / calls;
        Console.WriteLine(FormattableString.Invariant($"{least} {allocated}"));
        return 0;
    }

    private static void Warm(Action<byte[]> decode, byte[] file)
    {
        var clock = Stopwatch.StartNew();
        (long methods, TimeSpan compiled) = (0, TimeSpan.Zero);
        for (int call = 0; (call < LeastWarmCalls || clock.Elapsed - compiled < Quiet) && clock.Elapsed < LongestWarming; call++)
        {
            decode(file);
            if (JitInfo.GetCompiledMethodCount() != methods)
                (methods, compiled) = (JitInfo.GetCompiledMethodCount(), clock.Elapsed);
        }
    }

    private static void ByOmk(byte[] file) => Omk.Decode(file, new DecoderOptions { Threads = 1 });

    private static void ByImageSharp(byte[] file)
    {
        Configuration.Default.MaxDegreeOfParallelism = 1;
        Image.Load<Rgb24>(file).Dispose();
    }
}
