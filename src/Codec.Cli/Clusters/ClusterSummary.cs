using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>The result of `cluster`, for a person or as JSON.</summary>
/// <param name="Dimensions">Each cluster's dimension, for the methods that have one.</param>
/// <param name="Truth">Each point's known class, to compare with.</param>
internal sealed record ClusterSummary(Method Method, ClusterRun Run, string[] Columns, int[]? Dimensions, int[]? Truth)
{
    private Partition Result => Run.Result;

    /// <summary>The columns in which each cluster lies, for the methods that choose them.</summary>
    private string[][]? Subspaces => (Result as SubspacePartition)?.Clusters
        .Select(cluster => cluster.Columns.Select(column => Columns[column]).ToArray()).ToArray();

    public void Print(Terminal terminal)
    {
        string columns = Columns.Length <= 8 ? string.Join(", ", Columns) : $"{Columns.Length} columns";
        terminal.Print($"{Method.Name}: {Result.Labels.Count:N0} points in {columns}");
        if (Result is ClusterModel model)
        {
            terminal.Print($"energy {model.Energy:G7} after {model.Iterations} iteration{(model.Iterations == 1 ? "" : "s")}"
                + (model.Converged ? "" : ", and still falling"));
        }

        if (Truth is not null)
        {
            terminal.Print($"adjusted Rand index {Agreement.AdjustedRand(Truth, Result.Labels):F4}, "
                + $"normalised mutual information {Agreement.NormalisedMutualInformation(Truth, Result.Labels):F4}");
        }

        Clusters().Print(terminal);
        if (Run.Survey is { } survey)
        {
            new TextTable(["k", "energy", "silhouette"], [.. survey.Models.Zip(survey.Silhouettes, string[] (each, silhouette) =>
                [$"{each.ClusterCount}", $"{each.Energy:G7}", $"{silhouette:F3}"])]).Print(terminal);
            terminal.Print($"k = {Result.ClusterCount} has {Method.ChoosesK!.Name}; -k sets another.");
        }

        if (Run.Steps.Count > 0)
        {
            new TextTable(["iteration", "energy"],
                [.. Run.Steps.Select(string[] (step) => [$"{step.Iterations}", $"{step.Energy:G7}"])])
                .Print(terminal);
        }
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("method", Method.Name);
        json.WriteArray("columns", Columns, json.WriteStringValue);
        json.WriteArray("labels", Result.Labels, json.WriteNumberValue);
        if (Result is ClusterModel model)
        {
            json.WriteNumber("energy", model.Energy);
            json.WriteNumber("iterations", model.Iterations);
        }

        if (Dimensions is not null)
            json.WriteArray("dimensions", Dimensions, json.WriteNumberValue);
        if (Subspaces is { } subspaces)
            json.WriteObjects("subspaces", subspaces, names => json.WriteArray("columns", names, json.WriteStringValue));
        if (Truth is not null)
        {
            json.WriteNumber("adjustedRand", Agreement.AdjustedRand(Truth, Result.Labels));
            json.WriteNumber("normalisedMutualInformation", Agreement.NormalisedMutualInformation(Truth, Result.Labels));
        }

        if (Run.Survey is { } survey)
        {
            json.WriteObjects("survey", survey.Models.Zip(survey.Silhouettes), each =>
            {
                json.WriteNumber("k", each.First.ClusterCount);
                json.WriteNumber("energy", each.First.Energy);
                json.WriteNumber("silhouette", each.Second);
            });
        }

        if (Run.Steps.Count > 0)
        {
            json.WriteObjects("steps", Run.Steps, step =>
            {
                json.WriteNumber("energy", step.Energy);
                json.WriteArray("labels", step.Labels, json.WriteNumberValue);
            });
        }
    }

    private TextTable Clusters()
    {
        var (heading, details) = Subspaces is { } subspaces
            ? ("columns", Array.ConvertAll(subspaces, names => string.Join(", ", names)))
            : (Dimensions is null ? "" : "dimension", Dimensions?.Select(dimension => $"{dimension}").ToArray());
        List<string[]> rows = [.. Result.Sizes.Select(string[] (size, i) => [$"{i}", $"{size:N0}", details?[i] ?? ""])];
        if (Result.Labels.Count - Result.Sizes.Sum() is > 0 and var noise)
            rows.Add(["noise", $"{noise:N0}", ""]);
        return new(["cluster", "points", heading], rows);
    }
}
