using OmegaK.Benchmarks.Peers.Output;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>Repacking JPEG files so that they come back bit for bit.</summary>
internal static class Jpegs
{
    // About what cameras write.
    private const int MadeQuality = 92;

    private static readonly Coder[] Coders =
        [Coder.Omk("--lossless"), Coder.Omk("--lossless --effort 1"), Coder.JxlRepacker, Coder.Brunsli];

    /// <summary>Each file's saving, and the times against Brunsli's.</summary>
    public static string Measure(Bench bench)
    {
        Row[] rows = [.. bench.Files.Where(IsJpeg).Select(file =>
            new Row(file.Name, Coders.ToDictionary(coder => coder, coder => Repack(bench, coder, file.FullName, bench.Runs))))];
        BenchmarkException.Unless(rows.Length > 0, "none of the images is a JPEG");
        return $"{Savings(rows)}\n{Times(rows)}";
    }

    /// <summary>Peak memory on one very large baseline JPEG.</summary>
    public static string MeasureMemory(Bench bench)
    {
        int side = (int)Math.Ceiling(Math.Sqrt((bench.Settings.Megapixels ?? 50) * 1e6));
        Photo photo = bench.Add("a large picture", Photo.Window(bench.FirstPicture(), new(0, 0, side, side)));
        string jpeg = bench.NewFile(".jpg");
        bench.Programs.Run($"cjpeg -quality {MadeQuality} -outfile OUT IN", photo.Path, jpeg, runs: 1);

        var table = new Table(["coder", "saved", "pack", "memory", "unpack", "memory"]);
        Coder omk = Coder.Omk("--lossless", threads: 2) with { Name = "`omk --lossless --threads 2`" };
        foreach (Coder coder in (Coder[])[omk, Coder.JxlRepacker, Coder.Brunsli])
        {
            Outcome outcome = Repack(bench, coder, jpeg, runs: 1);
            BenchmarkException.Unless(outcome.IsExact, $"{coder.Name}: the large JPEG: {outcome}");
            table.Add([coder.Name, $"{outcome}", .. Table.Cost(outcome.Packing), .. Table.Cost(outcome.Unpacking)]);
        }

        return $"{table}\nThe file is the first image repeated to {side}×{side} pixels, "
            + $"as a baseline JPEG of quality {MadeQuality} and {new FileInfo(jpeg).Length / 1e6:F1} MB.\n";
    }

    private static bool IsJpeg(FileInfo file)
    {
        using var stream = file.OpenRead();
        return (stream.ReadByte(), stream.ReadByte()) == (0xFF, 0xD8);
    }

    /// <summary>A file must come back exactly before it counts, and before it is run again for its time.</summary>
    private static Outcome Repack(Bench bench, Coder coder, string jpeg, int runs)
    {
        string packed = bench.NewFile("." + coder.Extension), back = bench.NewFile(".jpg");
        Usage Pack() => bench.Programs.Run(coder.Encode, jpeg, packed, runs: 1);
        Usage Unpack() => bench.Programs.Run(coder.Decode, packed, back, runs: 1);
        if (Attempt(Pack) is not { } packing)
            return new Outcome { Failure = "refused" };
        byte[] original = File.ReadAllBytes(jpeg);
        if (Attempt(Unpack) is not { } unpacking || !File.ReadAllBytes(back).SequenceEqual(original))
        {
            BenchmarkException.Unless(!coder.IsOmk, $"{coder.Name}: {jpeg} did not come back exactly");
            return new Outcome { Failure = "not exact" };
        }

        Usage Best(Usage first, Func<Usage> again) => Usage.Best([first, .. Enumerable.Range(1, runs - 1).Select(_ => again())]);
        return new(1 - (double)new FileInfo(packed).Length / original.Length, Best(packing, Pack), Best(unpacking, Unpack));
    }

    private static Usage? Attempt(Func<Usage> run)
    {
        try
        {
            return run();
        }
        catch (BenchmarkException failure)
        {
            Console.Error.WriteLine(failure.Message.Trim());
            return null;
        }
    }

    private static Table Savings(Row[] rows)
    {
        var table = new Table(["share saved by", .. Coders.Select(coder => coder.Name)]);
        foreach (Row row in rows)
            table.Add([Table.Name(row.Name), .. Coders.Select(coder => $"{row.By[coder]}")]);

        static double? Mean(IEnumerable<Outcome> outcomes) =>
            outcomes.Where(outcome => outcome.IsExact).Average(outcome => (double?)outcome.Saving);
        void AddMean(string name, Row[] some) =>
            table.Add([$"**{name}**", .. Coders.Select(coder => $"{Mean(some.Select(row => row.By[coder])):0.0%;−0.0%}")]);
        Row[] common = [.. rows.Where(row => row.By.Values.All(outcome => outcome.IsExact))];
        AddMean(common.Length == rows.Length ? "mean" : "mean of those that it takes", rows);
        if (common.Length > 0 && common.Length < rows.Length)
            AddMean($"mean of the {common.Length} that all take", common);
        return table;
    }

    /// <summary>Summed over the files that both the coder and Brunsli take.</summary>
    private static Table Times(Row[] rows)
    {
        const string Against = "against Brunsli's pack";
        var table = new Table(["coder", "files", "pack", Against, "unpack", Against]);
        foreach (Coder coder in Coders)
        {
            Row[] both = [.. rows.Where(row => row.By[coder].IsExact && row.By[Coder.Brunsli].IsExact)];
            double unit = both.Sum(row => row.By[Coder.Brunsli].Packing.CpuSeconds);
            string[] Cells(Func<Outcome, Usage> way)
            {
                double seconds = both.Sum(row => way(row.By[coder]).CpuSeconds);
                return both is [] ? ["", ""] : [Table.Time(seconds), Table.Ratio(seconds / unit)];
            }

            table.Add([coder.Name, $"{both.Length}", .. Cells(each => each.Packing), .. Cells(each => each.Unpacking)]);
        }

        return table;
    }

    private sealed record Row(string Name, Dictionary<Coder, Outcome> By);

    private readonly record struct Outcome(double Saving, Usage Packing, Usage Unpacking)
    {
        public string? Failure { get; init; }

        public bool IsExact => Failure is null;

        public override string ToString() => Failure ?? $"{Saving:0.0%;−0.0%}";
    }
}
