using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using static OmegaK.Cli.Conversion.FolderSummary;

namespace OmegaK.Cli.Conversion;

/// <summary>Converts a folder's files side by side, goes on past those that fail, and ends with a summary.</summary>
internal sealed class FolderRun(Invocation call, Converter converter, FolderPlan plan, bool quiet)
{
    // A picture takes one thread's turn for each this many pixels, so few large pictures are in memory at once.
    private const long PixelsPerThread = 4_000_000;

    private readonly Stopwatch _clock = Stopwatch.StartNew();
    private readonly ConcurrentBag<FailedFile> _failures = [.. plan.Failures];
    private readonly double _plannedBytes = plan.Files.Sum(file => file.Bytes);
    private readonly Lock _turn = new(), _totals = new();
    private readonly SortedDictionary<string, IReadOnlyList<string>> _dropped = new(StringComparer.Ordinal);
    private long _inputBytes, _outputBytes;
    private double _doneBytes;
    private int _converted, _repacked, _grown, _finished;

    public void Run()
    {
        plan.Failures.ForEach(failure => call.Terminal.Error(failure.Error));
        plan.Warnings.ForEach(call.Terminal.Warn);
        using var threads = new SemaphoreSlim(call.Threads);
        using var progress = new ProgressLine(call.Terminal, $"0 of {plan.Files.Count} files") { Hidden = quiet };
        Parallel.ForEach(
            Partitioner.Create(plan.Files, EnumerablePartitionerOptions.NoBuffering),
            new ParallelOptions { MaxDegreeOfParallelism = call.Threads },
            file => Convert(file, threads, progress));

        if (call.Json)
            call.Terminal.PrintJson(WriteMembers);
        else if (!quiet)
            call.Terminal.Print(Summary());
        ThrowIfAnyFailed(_failures.Count);
    }

    /// <summary>Creates a folder and those above it, each no more open to others than the one that it mirrors.</summary>
    private static void Mirror(DirectoryInfo? source, DirectoryInfo folder)
    {
        const UnixFileMode OwnerBits = UnixFileMode.UserRead | UnixFileMode.UserWrite | UnixFileMode.UserExecute;
        if (folder.Exists)
            return;
        Mirror(source?.Parent, folder.Parent ?? throw new DirectoryNotFoundException());
        if (OperatingSystem.IsWindows() || source is null)
            folder.Create();
        else
            Directory.CreateDirectory(folder.FullName, File.GetUnixFileMode(Paths.Resolve(source.FullName)) | OwnerBits);
    }

    private void Convert(PlannedFile file, SemaphoreSlim threads, ProgressLine line)
    {
        int held = 0;
        var progress = new FileProgress(this, file, line);
        try
        {
            CommandException.Blame(
                file.Destination, () => Mirror(Directory.GetParent(file.Source), Directory.GetParent(file.Destination)!));
            var job = new ConversionJob(file.Source, file.Destination, info => held = Take(threads, info), progress);
            Count(file, converter.ConvertFile(job with { Stamped = true }));
        }
        catch (CommandException failure)
        {
            _failures.Add(new FailedFile(file.Source, failure.Message));
            call.Terminal.Error(failure.Message);
        }

        if (held > 0)
            threads.Release(held);
        line.Label = $"{Interlocked.Increment(ref _finished)} of {plan.Files.Count} files";
        progress.Report(1);
    }

    private int Take(SemaphoreSlim threads, PictureInfo info)
    {
        long bySize = (long)info.Width * info.Height / PixelsPerThread;
        int count = (int)Math.Clamp(Math.Max(bySize, call.Threads / plan.Files.Count), 1, call.Threads);
        lock (_turn)
        {
            for (int i = 0; i < count; i++)
                threads.Wait();
        }

        return count;
    }

    private void Count(PlannedFile file, Converted converted)
    {
        lock (_totals)
        {
            _converted++;
            _repacked += converted.Encoded?.Jpeg is null ? 0 : 1;
            if (converted.Dropped.Count > 0)
                _dropped[file.Source] = converted.Dropped;
            _grown += converted.Bytes > converted.InputBytes ? 1 : 0;
            _inputBytes += converted.InputBytes;
            _outputBytes += converted.Bytes;
        }
    }

    private string Summary()
    {
        string counts = $"{Files(_converted)} converted" + (_repacked == 0 ? "" : $" ({_repacked:N0} repacked from JPEG)")
            + Others(
                (plan.UpToDate, "up to date (--force redoes them)"), (plan.Ignored, "ignored"), (_failures.Count, "failed"));
        long saved = _inputBytes - _outputBytes;
        string change = saved >= 0 ? $"{saved:N0} bytes saved ({100.0 * saved / _inputBytes:F1}%)" : $"{-saved:N0} bytes more";
        string grown = _grown == 0 ? "" : $"; {Files(_grown)} grew";
        return _converted == 0 ? counts : $"{counts}: {_inputBytes:N0} bytes became {_outputBytes:N0}, {change}{grown}";
    }

    private void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("converted", _converted);
        json.WriteNumber("upToDate", plan.UpToDate);
        json.WriteNumber("ignored", plan.Ignored);
        WriteFailures(json, _failures);
        json.WriteObjects("dropped", _dropped, file =>
        {
            json.WriteString("file", file.Key);
            json.WriteStrings("dropped", file.Value);
        });
        json.WriteNumber("inputBytes", _inputBytes);
        json.WriteNumber("bytes", _outputBytes);
        json.WriteNumber("savedBytes", _inputBytes - _outputBytes);
        json.WriteNumber("grew", _grown);
        json.WriteNumber("repacked", _repacked);
        json.WriteNumber("seconds", _clock.Elapsed.TotalSeconds);
    }

    /// <summary>Adds one file's progress to the folder's, weighted by its size.</summary>
    private sealed class FileProgress(FolderRun run, PlannedFile file, ProgressLine line) : IProgress<double>
    {
        private double _share;

        public void Report(double value)
        {
            lock (run._totals)
            {
                run._doneBytes += (value - _share) * file.Bytes;
                _share = value;
                line.Report(run._doneBytes / run._plannedBytes);
            }
        }
    }
}
