using OmegaK.Cli.Plots;
using OmegaK.Cli.Shell;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;
using OmegaK.ImageSharp;

namespace OmegaK.Cli.Report;

/// <summary>The report as one HTML page.</summary>
/// <param name="countAt">Counts the parameters at another budget.</param>
internal sealed class ReportPage(ImageReport report, Func<double, ParameterCount> countAt)
{
    private const int MostTiles = 15;

    private static readonly double[] Percents = [0.1, 0.2, 0.5, 1, 2, 5, 10];

    private readonly ReportPictures _pictures = new(report);
    private readonly ParameterCount _count = report.Count;

    public string Markup() => Html.Page(report.Name, "omk report", $"""
        <p>{report.Size}. {report.Method}. {report.Outcome}</p>
        <p class="headline">{Headline()}</p>
        <div class="pictures">
        <figure>{Image(_pictures.Original(), "The picture")}<figcaption>The picture</figcaption></figure>
        <figure>{Image(_pictures.Map(), "The map of clusters", "map")}<figcaption>Each block's cluster</figcaption></figure>
        <figure>{Image(_pictures.Projected(), "The projection")}<figcaption>Each block projected on its flat</figcaption></figure>
        </div>
        <h2>Savings</h2>
        <p>A block keeps one parameter for each dimension of its flat. <b>Adaptive</b> gives each cluster its own dimension,
        <b>uniform</b> gives the same clusters one dimension, and <b>one PCA</b> has a single flat for all blocks. All three meet
        the budget. Stored values count bases, centres and labels too. Ratios are to the adaptive count.</p>
        {Html.Table(report.Savings)}
        {Sweep()}
        <h2>Clusters</h2>
        <p>The budget drops the smallest eigenvalues of all the clusters, so it cuts every spectrum at one height.
        The axes above the cut, in bold, are a cluster's dimension.</p>
        <div class="pair">{Svg.Of(ReportCharts.Spectra(_count))}{Html.Table(report.Clusters, Swatch)}</div>
        <h2>Flats</h2>
        <p>Each flat's centre, and then its leading basis vectors, up to {MostTiles}. Mid-grey is zero.</p>
        {string.Join('\n', Enumerable.Range(0, _count.Clusters.Count).Select(Flat))}
        {Files()}
        """);

    private static string Image(Picture picture, string description, string kind = "photo")
    {
        using var png = new MemoryStream();
        using var reader = picture.OpenReader();
        ImageFiles.Write(reader, png, ImageFormat.Png, _ => { });
        return $"""<img class="{kind}" alt="{description}" title="{description}" """
            + $"""src="data:image/png;base64,{Convert.ToBase64String(png.ToArray())}">""";
    }

    private static string Swatch(int cluster) => $"""<i style="background:{Palette.Css(Palette.Of(cluster))}"></i>""";

    private string Headline() =>
        $"<b>{_count.Parameters.Adaptive:N0} parameters</b>, against {_count.Parameters.Uniform:N0} with "
        + $"a uniform dimension and {_count.Parameters.GlobalPca:N0} with one PCA.";

    private string Sweep()
    {
        (double Percent, Counts Counts)[] counts =
            [.. Percents.Select(percent => (percent, countAt(percent / 100 * report.TotalError).Parameters))];
        var table = new TextTable(["budget", "adaptive", "uniform", "one PCA"], [.. counts.Select(string[] (row) =>
            [$"{row.Percent}%", $"{row.Counts.Adaptive:N0}", $"{row.Counts.Uniform:N0}", $"{row.Counts.GlobalPca:N0}"])]);
        return $"""<div class="pair">{Svg.Of(ReportCharts.Savings(counts, _count.Labels.Count))}{Html.Table(table)}</div>""";
    }

    private string Flat(int index)
    {
        var (cluster, dimension) = (_count.Clusters[index], _count.Dimensions[index]);
        var axes = cluster.Flat.Basis.Take(Math.Min(dimension, MostTiles)).Select((axis, i) =>
            Image(_pictures.AxisTile(axis), $"Axis {i + 1}, eigenvalue {cluster.Eigenvalues[i]:N1}", "tile"));
        return $"""
            <h3>{Swatch(index)}Cluster {index} <small>dimension {dimension}, {cluster.Size:N0} blocks</small></h3>
            <div class="tiles">{Image(_pictures.Tile(cluster.Flat.Centre), "Centre", "tile")}{string.Concat(axes)}</div>
            """;
    }

    private string Files() => report.Files.Count == 0 ? "" : $"""
        <h2>Real files</h2>
        <p>Parameters are not bytes. These are the .omk files for the same budget: with the built-in flats, and with none but
        those that the encoder learns from this picture, where they pay.</p>
        {Html.Table(report.Bytes)}
        """;
}
