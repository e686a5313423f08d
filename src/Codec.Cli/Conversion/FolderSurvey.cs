using System.Collections.Concurrent;
using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;
using static OmegaK.Cli.Conversion.FolderSummary;

namespace OmegaK.Cli.Conversion;

/// <summary>Lists a folder's .omk files and may verify them, goes on past those that fail, and ends with a summary.</summary>
internal sealed class FolderSurvey(Invocation call, bool verify)
{
    public static OmkFileInfo Identify(Invocation call, string path, bool verify, int threads) =>
        CommandException.Blame(Paths.InputName(path), () =>
        {
            using var stream = call.OpenInput(path);
            return FileSurvey.Of(new ContainerReader(stream, new(MemoryBudget.DefaultLimit)), verify, threads);
        });

    public static string Coding(OmkFileInfo info) =>
        info.Jpeg is { } jpeg ? JpegOriginal.Describe(jpeg) : info.Lossless ? "lossless" : "lossy";

    public void Run(string folder, Action<Utf8JsonWriter, OmkFileInfo> writeMembers)
    {
        var walk = new FolderWalk(folder, Decoder.IsOmk);
        if (walk.Files.Count + walk.Failures.Count == 0)
            throw CommandException.BadData(folder, "the folder has no .omk file");
        var failures = new ConcurrentBag<FailedFile>(walk.Failures);
        var sound = Survey([.. walk.Files.Select(file => file.Path)], failures);
        FailedFile[] failed = [.. failures.OrderBy(failure => failure.Source, StringComparer.Ordinal)];
        int originals = sound.Count(file => file.Info.Jpeg is { Stripped: false });
        if (!call.Json)
            call.Terminal.PrintLines(sound.Select(file => Line(file.Path, file.Info)));
        Array.ForEach(failed, failure => call.Terminal.Error(failure.Error));
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                json.WriteBoolean("verified", verify);
                json.WriteNumber("originals", originals);
                json.WriteNumber("ignored", walk.Ignored);
                json.WriteObjects("files", sound, file =>
                {
                    json.WriteString("file", file.Path);
                    writeMembers(json, file.Info);
                });
                WriteFailures(json, failed);
            });
        }
        else
        {
            call.Terminal.Print($"{Files(sound.Length)} {(verify ? "correct" : "listed, not verified")} "
                + $"({originals:N0} with the original JPEG, {sound.Length - originals:N0} without)"
                + Others((walk.Ignored, "ignored"), (failed.Length, "failed")));
        }

        ThrowIfAnyFailed(failed.Length);
    }

    private static string Line(string path, OmkFileInfo info) =>
        $"{path}: {info.Picture.Width}×{info.Picture.Height}, "
        + (info.FrameCount > 1 ? $"{info.FrameCount:N0} frames, " : "") + $"{info.Bytes.Values.Sum():N0} bytes, {Coding(info)}";

    private (string Path, OmkFileInfo Info)[] Survey(string[] paths, ConcurrentBag<FailedFile> failures)
    {
        var found = new OmkFileInfo?[paths.Length];
        using var progress = new ProgressLine(call.Terminal, Files(paths.Length));
        var job = new Job(call.Threads, progress, CancellationToken.None);
        job.For(paths.Length, index =>
        {
            try
            {
                OmkFileInfo info = Identify(call, paths[index], verify, Math.Max(1, call.Threads / paths.Length));

                // The metadata of a whole archive would fill the memory.
                found[index] = info with { Picture = info.Picture with { Metadata = new() } };
            }
            catch (CommandException failure)
            {
                failures.Add(new FailedFile(paths[index], failure.Message));
            }

            job.Advance(1.0 / paths.Length);
        });
        return [.. paths.Zip(found).Where(file => file.Second is not null).Select(file => (file.First, file.Second!))];
    }
}
