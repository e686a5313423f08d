using System.CommandLine;
using System.Text;
using OmegaK.Cli.Conversion;
using OmegaK.Cli.Report;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;
using OmegaK.Codec.Runtime;

namespace OmegaK.Cli.Verbs;

internal sealed class ReportVerb : Verb
{
    // The paper's own choices for its picture.
    private const int DefaultClusters = 5;
    private const double DefaultShare = 0.01;

    // Every cluster costs an eigendecomposition in every round.
    private const int MostClusters = 256;

    private static readonly Weights DefaultWeights = Weights.Dimensions(10, 19);

    private readonly ImageInput _images = new();
    private readonly Argument<string> _image = new("IMAGE") { Description = "Any image or .omk file, or - for standard input." };

    private readonly Option<double?>
        _error = Flags.Percentage("--error", "The budget, as a share of the total squared error. Default: 1%."),
        _psnr = Flags.Number("--psnr", "DB", 0, 200, "The budget, as a PSNR.");

    private readonly Option<int?>
        _clusters = Flags.Integer("-k", 1, MostClusters, "The number of clusters. Default: 5."),
        _seed = Flags.Integer("--seed", 0, int.MaxValue, "The seed of the clustering. Default: 0.");

    private readonly Option<Weights?> _omega = OmegaFlag.Create("The weights by dimension. Default: 10..19.");

    private readonly Option<bool> _paper =
        Flags.Switch("--paper", "Follow the paper to the letter: no block moves once the dimensions are chosen.");

    private readonly Option<string?>
        _labels = Flags.Text("--labels", "FILE", "Write each block's cluster, one to a line, in raster order."),
        _html = Flags.Text("--html", "FILE", "Write one self-contained page, with the clusters, flats and savings.");

    public ReportVerb() : base("report", "Count the parameters that (ω,k)-means saves on an image, against uniform PCA.") =>
        Takes(_image, _error, _psnr, _clusters, _omega, _seed, _paper, _labels, _html,
            _images.Dictionary, _images.FirstFrame, _images.MaxPixels, _images.MaxMemory);

    public override IReadOnlyList<string> Examples =>
    [
        "omk report photo.png",
        "omk report photo.png -k 8 --psnr 36 --html report.html",
        "omk report photo.png --paper --json",
    ];

    public override void Run(Invocation call)
    {
        call.AllowOneOf(_error, _psnr);
        string path = call.Get(_image), name = Paths.InputName(path);
        using var outputs = new SideOutputs(call, [path], _labels, _html);
        var memory = new MemoryBudget(_images.MemoryLimit(call));
        var picture = _images.Load(call, path, memory);
        var (report, countAt) = CommandException.Blame(name, () => Analyse(call, name, picture, memory));

        outputs.WriteLines(_labels, report.Count.Labels);
        outputs.Write(_html, page => page.Write(Encoding.UTF8.GetBytes(new ReportPage(report, countAt).Markup())));
        outputs.Commit();
        if (call.Json)
            call.Terminal.PrintJson(report.WriteMembers);
        else if (!outputs.UsesStandardOutput)
            report.Print(call.Terminal);
    }

    private (ImageReport Report, Func<double, ParameterCount> CountAt) Analyse(
        Invocation call, string name, Picture picture, MemoryBudget memory)
    {
        // The points, and as much again for their coordinates in the flats and for the pictures that are drawn from them.
        memory.Take(2 * BlockPoints.Bytes(picture.Info), "analysing the blocks");
        var blocks = new BlockPoints(picture);
        var (weights, paper, share) = (call.Get(_omega) ?? DefaultWeights, call.Get(_paper), call.Get(_error) ?? DefaultShare);
        var (budget, target) = call.Get(_psnr) is { } psnr
            ? (blocks.ErrorAt(psnr), Target.Psnr(psnr))
            : (share * blocks.Points.TotalError, Target.Error(share));
        var options = new EncoderOptions { Target = target, Seed = call.Get(_seed) ?? 0, Threads = call.Threads };

        // Much of the work runs on one thread, so where the whole machine may be used, the files are encoded meanwhile.
        bool atOnce = call.Threads >= Math.Max(2, Environment.ProcessorCount);
        (string, Task<FileCosts>)[] files = [("builtin", Encode(FlatDictionary.BuiltIn)), ("none", Encode(FlatDictionary.None))];

        int k = call.Get(_clusters) ?? DefaultClusters;
        var search = new ParameterSearch(blocks.Points, k, weights, options.Seed, call.Threads);
        Func<double, ParameterCount> countAt = paper ? search.ToTheLetter : search.Reassigned;
        var count = countAt(budget);
        var costs = Finish(files, cause => call.Terminal.Warn($"{name}: no real file to compare: {cause}"));
        return (new ImageReport(Path.GetFileName(name), picture, blocks, weights, paper, count, costs), countAt);

        Task<FileCosts> Encode(FlatDictionary dictionary)
        {
            MemoryBudget own = atOnce ? memory : memory.Fork();
            var task = Task.Run(() => FileCosts.Of(picture, options with { Dictionary = dictionary, Memory = own }));
            if (!atOnce)
                Task.WaitAny(task);
            return task;
        }
    }

    private static (string, FileCosts)[] Finish((string Dictionary, Task<FileCosts> Costs)[] files, Action<string> warn)
    {
        try
        {
            return Array.ConvertAll(files, file => (file.Dictionary, file.Costs.GetAwaiter().GetResult()));
        }
        catch (OmkException refusal)
        {
            warn(refusal.Message);
            return [];
        }
    }
}
