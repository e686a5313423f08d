using System.CommandLine;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Reductions;

/// <summary>The library's ways to fewer dimensions as `reduce` offers them, and the options that only some have.</summary>
internal sealed class Reducer
{
    private const int DefaultDimension = 2;

    // With fewer rows or columns than this for each component, robust PCA takes a tenth or more of a plane's variance for errors.
    private const int LeastPerRobustComponent = 5;

    private readonly Option<int?>
        _dimension = Flags.Integer("--dimension", 1, Pca.MaxDimension, "The number of components. Default: 2."),
        _degree = Flags.Integer("--degree", 1, 10, "kernel-pca: use a polynomial kernel of this degree."),
        _k = Flags.Integer("-k", 2, int.MaxValue, "wrapper: the number of clusters that the columns should show.");

    private readonly Option<double?> _sigma =
        Flags.Number("--sigma", "S", 1e-30, double.MaxValue, "kernel-pca: the Gaussian kernel's width. Default: from the data.");

    private readonly Option<ProjectionRule?> _rule = Flags.Choice("--rule", "random-projection: the entries. Default: gaussian.",
        ("gaussian", ProjectionRule.Gaussian), ("signs", ProjectionRule.Signs), ("sparse", ProjectionRule.Sparse));

    private readonly Way[] _ways;
    private readonly Option<int?> _method;

    public Reducer()
    {
        _ways =
        [
            new("pca", [], job => Principal(job.Points, job)),
            new("svd", [], Singular),
            new("kernel-pca", [_sigma, _degree], Nonlinear) { MayAddColumns = true },
            new("robust-pca", [], Robust),
            new("ica", [], Independent),
            new("random-projection", [_rule], job =>
                new(RandomProjection.Apply(job.Points, job.Dimension, job.Call.Get(_rule) ?? default, job.Seed))),
            new("filter", [], job => Choice(FeatureSelection.Filter(job.Points, job.Dimension, job.Call.Threads), job)),
            new("wrapper", [_k], job => Choice(FeatureSelection.Wrapper(job.Points, job.Dimension,
                new KMeans(job.Call.Get(_k)!.Value) { Seed = job.Seed, Threads = job.Call.Threads }), job)),
        ];
        _method = Flags.Choice("--method", $"One of {string.Join(", ", _ways.Select(way => way.Name))}. Default: pca.",
            [.. _ways.Select((way, index) => (way.Name, index))]);
        _method.HelpName = "M";
    }

    public Option[] Options => [_method, _dimension, .. OwnOptions];

    private IEnumerable<Option> OwnOptions => _ways.SelectMany(way => way.Takes);

    /// <summary>Refuses an option that would have no effect, and gives the method's name.</summary>
    public string Check(Invocation call)
    {
        var way = WayOf(call);
        call.AllowOneOf(_sigma, _degree);
        if (OwnOptions.Except(way.Takes).FirstOrDefault(call.Has) is { } useless)
            throw CommandException.Usage($"{way.Name} has no {useless.Name}");
        return way.Takes.Contains(_k) && !call.Has(_k) ? throw CommandException.Usage($"{way.Name} needs -k") : way.Name;
    }

    public Reduction Run(Invocation call, Points points, int seed)
    {
        var way = WayOf(call);
        int most = way.MayAddColumns ? int.MaxValue : points.Dimension;
        int dimension = call.Get(_dimension) ?? Math.Min(DefaultDimension, most);
        return dimension <= most
            ? way.Run(new Job(call, points, dimension, seed))
            : throw new InvalidDataException($"--dimension must be at most the number of columns, {most}, not {dimension}");
    }

    private static Reduction Principal(Points points, Job job)
    {
        var flat = Pca.Fit(points, job.Call.Threads).Flat.Leading(job.Dimension);
        return new(flat.Coordinates(points)) { Weights = flat.Basis, TotalVariance = points.TotalError / points.Count };
    }

    private static Reduction Singular(Job job)
    {
        var svd = Svd.Fit(job.Points, job.Call.Threads);
        return job.Dimension <= svd.Values.Count
            ? new(svd.Reduce(job.Dimension)) { Weights = [.. svd.RightVectors.Take(job.Dimension)] }
            : throw new InvalidDataException($"--dimension must be at most the rank, {svd.Values.Count}, not {job.Dimension}");
    }

    private static Reduction Robust(Job job)
    {
        int least = LeastPerRobustComponent * job.Dimension;
        if (Math.Min(job.Points.Count, job.Points.Dimension) < least)
            job.Call.Terminal.Warn($"with fewer than {least} rows or columns, robust-pca takes good values for errors too");
        return Principal(RobustPca.LowRank(job.Points, job.Call.Threads), job);
    }

    private static Reduction Independent(Job job)
    {
        var ica = Ica.Fit(job.Points, job.Dimension, job.Seed, job.Call.Threads);
        if (!ica.Converged)
            job.Call.Terminal.Warn("ica did not settle; it cannot tell Gaussian sources apart, so try a lower --dimension");
        return new(ica.Coordinates(job.Points)) { Weights = ica.Unmixing };
    }

    private static Reduction Choice(int[] chosen, Job job) => new(job.Points.Columns(chosen)) { Chosen = chosen };

    private Reduction Nonlinear(Job job)
    {
        var kernel = job.Call.Get(_degree) is { } degree ? Kernel.Polynomial(degree) : Kernel.Gaussian(job.Call.Get(_sigma));
        return new(KernelPca.Fit(job.Points, job.Dimension, kernel, job.Seed, job.Call.Threads).Coordinates(job.Points));
    }

    private Way WayOf(Invocation call) => _ways[call.Get(_method) ?? 0];

    private sealed record Job(Invocation Call, Points Points, int Dimension, int Seed);

    private sealed record Way(string Name, Option[] Takes, Func<Job, Reduction> Run)
    {
        public bool MayAddColumns { get; init; }
    }
}
