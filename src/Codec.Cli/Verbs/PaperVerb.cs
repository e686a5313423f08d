using System.CommandLine;
using System.Text;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Paper;
using OmegaK.Cli.Plots;
using OmegaK.Cli.Report;
using OmegaK.Cli.Shell;
using OmegaK.Codec.Analysis;
using OmegaK.Codec.Runtime;

namespace OmegaK.Cli.Verbs;

internal sealed class PaperVerb : Verb
{
    private const string Title = "Weighted Approach to Projective Clustering, done again";

    private readonly ImageInput _images = new();

    private readonly Argument<string?> _image = new("IMAGE")
    {
        Description = "The image for Example 3, which is left out without one. The paper's is Lena, 512×512.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly Option<int?> _seed = Flags.Integer("--seed", 0, int.MaxValue, "Fixes the noise and the starts. Default: 0.");

    private readonly Option<string?>
        _html = Flags.Text("--html", "FILE", "Write one self-contained page, with every table and figure."),
        _plot = PlotFile.Flag("Draw all the figures on one sheet.");

    public PaperVerb() : base("paper", "Redo the experiments of the paper on (ω,k)-means, with its numbers beside ours.") =>
        Takes(_image, _seed, _html, _plot, _images.Dictionary, _images.FirstFrame, _images.MaxPixels, _images.MaxMemory);

    public override IReadOnlyList<string> Examples => ["omk paper --plot figures.png", "omk paper lena.png --html paper.html"];

    public override void Run(Invocation call)
    {
        string? path = call.Get(_image);
        using var outputs = new SideOutputs(call, path is null ? [] : [path], _html, _plot);
        var bench = new Bench(call.Get(_seed) ?? 0, call.Threads);
        Experiment[] ofImage = path is null ? [] : [OnImage(call, bench, path)];
        Experiment[] experiments =
        [
            LineExperiments.Decay(bench), LineExperiments.OneDimension(bench),
            VoronoiExperiments.Classical(bench), VoronoiExperiments.Weighted(bench), VoronoiExperiments.SkewLines(),
            LineExperiments.Circle(bench), .. SegmentAndCircle.Run(bench), .. ofImage,
        ];

        outputs.Write(_html, page => page.Write(Encoding.UTF8.GetBytes(Html.Page(Title, "omk paper", Body(experiments)))));
        outputs.Write(_plot, stream => PlotFile.Write(Panel.Sheet(Title, experiments), call.Get(_plot)!, stream, call.Terminal));
        outputs.Commit();
        if (call.Json)
            call.Terminal.PrintJson(json => json.WriteObjects("experiments", experiments, each => each.WriteMembers(json)));
        else if (!outputs.UsesStandardOutput)
            Array.ForEach(experiments, experiment => experiment.Print(call.Terminal));
        if (path is null)
            call.Terminal.Note("Example 3 was left out, since it needs an image: omk paper IMAGE");
    }

    private Experiment OnImage(Invocation call, Bench bench, string path)
    {
        string name = Paths.InputName(path);
        var memory = new MemoryBudget(_images.MemoryLimit(call));
        var picture = _images.Load(call, path, memory);
        return CommandException.Blame(name, () =>
        {
            memory.Take(2 * BlockPoints.Bytes(picture.Info), "analysing the blocks");
            return ImageExperiment.Run(bench, Path.GetFileName(name), picture);
        });
    }

    private static string Body(IEnumerable<Experiment> experiments) => string.Concat(experiments.Select(each => $"""
        <h2>{each.Name}</h2>
        <div class="pair"><p><b>The paper:</b> {Svg.Escape(each.Claim)}<p><b>Here:</b> {Svg.Escape(each.Method)}</div>
        <div class="panels">{string.Concat(each.Panels.Select(panel => Svg.Of(panel.Alone())))}</div>
        <div class="findings">{Html.Table(each.Table)}</div>

        """));
}
