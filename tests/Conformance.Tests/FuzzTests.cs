using System.Diagnostics;
using System.Drawing;
using System.Globalization;
using OmegaK.Codec;
using Xunit.Abstractions;

namespace OmegaK.Conformance.Tests;

/// <summary>The library alone, which is quick enough for a million mutants. OMK_FUZZ_COUNT sets how many are tried.</summary>
public sealed class FuzzTests(ITestOutputHelper log)
{
    private static readonly int Count =
        int.Parse(Environment.GetEnvironmentVariable("OMK_FUZZ_COUNT") ?? "1000", CultureInfo.InvariantCulture);

    private static readonly DecoderOptions Capped = new() { MaxPixels = 1 << 20, MaxMemory = 64 << 20, Threads = 1 };

    /// <summary>A mutant takes milliseconds. This leaves room for the first, which waits for the JIT on a busy machine.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    private volatile int seed;
    private int decoded;
    private TimeSpan longest;

    [Fact]
    public async Task A_mutant_of_format_2_gives_a_result_or_a_refusal_within_the_caps()
    {
        Task run = Task.Run(TryAll);
        for (int before = -1; await Task.WhenAny(run, Task.Delay(Patience)) != run; before = seed)
        {
            if (seed == before)
                Assert.Fail($"{MutantOf(before).Keep(before)} takes too long.");
        }
        await run;

        log.WriteLine($"{decoded} of {Count} decode, and the rest are refused. The longest took {longest.TotalSeconds:F2} s.");
        Assert.InRange(decoded, Count / 4, Count - Count / 4);
    }

    private static Specimen MutantOf(int seed) =>
        seed % 10 == 9 ? Mutants.OfDictionary2(seed / 10) : Mutants.OfFormat2(seed - seed / 10);

    /// <summary>Mostly asks for one of the outputs that the original has, and else for a crop, a rescue or a check.</summary>
    private static void Use(Specimen mutant, Random random)
    {
        Output[] outputs = [.. Corpus.Expected[mutant.Name].Select(line => line.Output).Except([Output.Attachments])];
        var crop = new Rectangle(random.Next(8), random.Next(8), random.Next(1, 9), random.Next(1, 9));
        _ = random.Next(16) switch
        {
            0 => ByLibrary.Decode(mutant, Output.Picture, Capped with { Crop = crop }),
            1 => ByLibrary.Decode(mutant, Output.Picture, Capped with { Partial = true }),
            2 => Omk.Identify(new MemoryStream(mutant.Bytes), verify: true),
            _ => (object)ByLibrary.Decode(mutant, outputs[random.Next(outputs.Length)], Capped),
        };
    }

    private void TryAll()
    {
        for (; seed < Count; seed++)
        {
            Specimen mutant = MutantOf(seed);
            long start = Stopwatch.GetTimestamp();
            Exception failure = Record.Exception(() => Use(mutant, new(seed)));
            if (failure is not (null or OmkException))
                Assert.Fail($"{mutant.Keep(seed)}: {failure}");
            decoded += failure is null ? 1 : 0;
            longest = TimeSpan.FromTicks(Math.Max(longest.Ticks, Stopwatch.GetElapsedTime(start).Ticks));
        }
    }
}
