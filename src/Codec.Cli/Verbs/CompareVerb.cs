using System.CommandLine;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Cli.Verbs;

internal sealed class CompareVerb : Verb
{
    private readonly ImageInput _images = new();

    private readonly Argument<string>
        _original = new("A") { Description = "The original: any image or .omk file, or - for standard input." },
        _distorted = new("B") { Description = "The picture to judge against it." };

    public CompareVerb() : base("compare", "Measure PSNR, SSIM, SSIMULACRA 2 and the largest error between two pictures.") =>
        Takes(_original, _distorted, _images.Dictionary, _images.FirstFrame, _images.MaxPixels, _images.MaxMemory);

    public override IReadOnlyList<string> Examples =>
        ["omk compare photo.png photo.omk", "omk compare photo.png photo.jpg --json"];

    public override void Run(Invocation call)
    {
        string first = call.Get(_original), second = call.Get(_distorted);
        if (first == "-" && second == "-")
            throw CommandException.Usage("only one of A and B can be standard input");
        var memory = new MemoryBudget(_images.MemoryLimit(call));
        using Stream firstFile = call.OpenInput(first), secondFile = call.OpenInput(second);
        var (original, distorted) = (Open(call, first, firstFile, memory), Open(call, second, secondFile, memory));
        CommandException.Blame(Paths.InputName(first), () =>
            memory.Take(Ssimulacra2.Bytes(original.Info), "measuring the score"));
        string both = $"{Paths.InputName(first)} and {Paths.InputName(second)}";
        var (error, ssim, score, isInStep) = CommandException.Blame(both, () => Worst(original, distorted, call.Threads));
        if (!isInStep)
            call.Terminal.Warn($"{both}: their durations or counts of plays differ");
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                json.WriteNumberOrNull("psnr", error.Psnr);
                json.WriteNumber("ssim", ssim);
                json.WriteNumber("ssimulacra2", score);
                json.WriteNumber("maxError", error.Largest);
                json.WriteNumber("frames", original.FrameCount);
            });
            return;
        }

        call.Terminal.PrintLines(
            $"PSNR           {(double.IsFinite(error.Psnr) ? $"{error.Psnr:F2} dB" : "infinite")}",
            $"SSIM           {ssim:F5}",
            $"SSIMULACRA 2   {score:F2}",
            $"largest error  {error.Largest} of {Math.Max(original.Info.MaxSample, distorted.Info.MaxSample)}");
        if (original.FrameCount > 1)
            call.Terminal.Print($"frames         {original.FrameCount:N0}; each figure is that of the worst");
    }

    private static (PixelError Error, double Ssim, double Score, bool IsInStep) Worst(OmkAnimation a, OmkAnimation b, int threads)
    {
        if (a.FrameCount != b.FrameCount)
            throw new OmkException($"they have {a.FrameCount:N0} and {b.FrameCount:N0} frames; --first-frame compares the first");
        (double psnr, double ssim, double score) = (double.PositiveInfinity, double.MaxValue, double.MaxValue);
        (int largest, bool isInStep) = (0, a.Plays == b.Plays);
        foreach (((Picture one, TimeSpan duration), (Picture other, TimeSpan otherDuration)) in a.Frames.Zip(b.Frames))
        {
            var error = PixelError.Between(one, other);
            (psnr, largest) = (Math.Min(psnr, error.Psnr), Math.Max(largest, error.Largest));
            ssim = Math.Min(ssim, Ssim.Between(one, other, threads));
            score = Math.Min(score, new Ssimulacra2(one, threads).Score(other));
            isInStep &= duration == otherDuration;
        }

        return (new(psnr, largest), ssim, score, isInStep || a.FrameCount == 1);
    }

    /// <summary>A still picture is one frame.</summary>
    private OmkAnimation Open(Invocation call, string path, Stream file, MemoryBudget memory) =>
        CommandException.Blame(Paths.InputName(path), () =>
        {
            Action<Loss> warn = new Losses(call.Terminal).About(Paths.InputName(path), asked: true);
            if (_images.OpenAnimation(call, file, warn, memory) is { } animation)
                return animation;
            using PictureReader reader = _images.Open(call, file, warn, memory);
            return new(reader.Info, 1, [new(reader.ReadAll(), TimeSpan.Zero)]);
        });
}
