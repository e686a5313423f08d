using System.CommandLine;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Shell;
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
        var (original, distorted) = (_images.Load(call, first, memory), _images.Load(call, second, memory));
        CommandException.Blame(Paths.InputName(first), () =>
            memory.Take(Ssimulacra2.Bytes(original.Info), "measuring the score"));
        var (error, ssim, score) = CommandException.Blame($"{Paths.InputName(first)} and {Paths.InputName(second)}", () => (
            PixelError.Between(original, distorted),
            Ssim.Between(original, distorted, call.Threads),
            new Ssimulacra2(original, call.Threads).Score(distorted)));
        if (call.Json)
        {
            call.Terminal.PrintJson(json =>
            {
                json.WriteNumberOrNull("psnr", error.Psnr);
                json.WriteNumber("ssim", ssim);
                json.WriteNumber("ssimulacra2", score);
                json.WriteNumber("maxError", error.Largest);
            });
            return;
        }

        call.Terminal.PrintLines(
            $"PSNR           {(double.IsFinite(error.Psnr) ? $"{error.Psnr:F2} dB" : "infinite")}",
            $"SSIM           {ssim:F5}",
            $"SSIMULACRA 2   {score:F2}",
            $"largest error  {error.Largest} of {Math.Max(original.Info.MaxSample, distorted.Info.MaxSample)}");
    }
}
