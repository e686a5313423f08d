using System.Diagnostics;
using OmegaK.Cli.Shell;
using OmegaK.Codec.Training;

namespace OmegaK.Cli.Training;

/// <summary>Runs a trainer's rounds with progress, and keeps a checkpoint from which an interrupted run goes on.</summary>
internal static class TrainingRun
{
    // A checkpoint takes up to 80 MB, so it is not written after every short round.
    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(30);

    public static void Finish(Invocation call, RoundTrainer trainer, string checkpoint, bool quiet)
    {
        if (File.Exists(checkpoint))
        {
            CommandException.Blame(checkpoint, () => trainer.Resume(File.ReadAllBytes(checkpoint)));
            call.Terminal.Note($"{checkpoint}: going on after round {trainer.RoundsDone}");
        }

        using var progress = new ProgressLine(call.Terminal, "training") { Hidden = quiet };
        var sinceSaved = Stopwatch.StartNew();
        trainer.Run(() =>
        {
            progress.Report(trainer.Progress);
            if (sinceSaved.Elapsed >= Interval && trainer.Progress < 1)
            {
                call.WriteOutput(checkpoint, stream => stream.Write(trainer.SaveCheckpoint()));
                if (!quiet && !call.Terminal.ErrorIsScreen)
                    call.Terminal.Note($"round {trainer.RoundsDone}, {trainer.Progress:0%} done");
                sinceSaved.Restart();
            }

            return trainer.Progress < 1;
        }, CancellationToken.None);
    }
}
