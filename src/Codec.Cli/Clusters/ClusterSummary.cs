using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Cli.Tables;
using OmegaK.Clustering;

namespace OmegaK.Cli.Clusters;

/// <summary>The result of `cluster`, for a person or as JSON.</summary>
/// <param name="Truth">Each point's known class, to compare with.</param>
internal sealed record ClusterSummary(Method Method, ClusterRun Run, Sample Sample, Findings Findings, int[]? Truth)
{
    private Partition Result => Run.Result;

    private string[] Columns => Sample.Names;

    /// <summary>How the clusters agree with the classes, over the points that have one.</summary>
    private (double Rand, double Information)? Scores
    {
        get
        {
            if (Truth?.Where(known => known != Classes.Unknown).ToArray() is not [_, ..] classes)
                return null;
            int[] labels = [.. Result.Labels.Where((_, point) => Truth[point] != Classes.Unknown)];
            return (Agreement.AdjustedRand(classes, labels), Agreement.NormalisedMutualInformation(classes, labels));
        }
    }

    public void Print(Terminal terminal)
    {
        string columns = Columns.Length <= 8 ? string.Join(", ", Columns) : $"{Columns.Length} columns";
        terminal.Print($"{Method.Name}: {Result.Labels.Count:N0} points in {columns}");
        if (Result is ClusterModel model)
        {
            terminal.Print($"energy {model.Energy:G7} after {model.Iterations} iteration{(model.Iterations == 1 ? "" : "s")}"
                + (model.Converged ? "" : ", and still falling"));
        }

        if (Result is FlatModel { Weights: var omega } && Run.Choice is not null && omega.Values.Distinct().Count() > 1)
            terminal.Print($"--omega {string.Join(',', omega.Values.Select(weight => $"{weight:G3}"))}");
        if (Result is DensityPartition density)
            terminal.Print($"sigma {density.Sigma:G4}, least density of a peak {density.MinDensity:G4}");
        if (Scores is var (rand, information))
            terminal.Print($"adjusted Rand index {rand:F4}, normalised mutual information {information:F4}");

        Findings.Print(terminal);
        if (Run.Choice is { Survey: var survey } choice)
        {
            new TextTable(["k", "energy", "silhouette"], [.. survey.Models.Zip(survey.Silhouettes, string[] (each, silhouette) =>
                [$"{each.ClusterCount}", $"{each.Energy:G7}", $"{silhouette:F3}"])]).Print(terminal);
            terminal.Print($"k = {Result.ClusterCount} {choice.Reason}; -k sets another.");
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
        json.WriteArray("labels", Sample.ByRow(Result.Labels), json.WriteNumberOrNull);
        if (Result is ClusterModel model)
        {
            json.WriteNumber("energy", model.Energy);
            json.WriteNumber("iterations", model.Iterations);
        }

        Findings.WriteMembers(json);
        if (Scores is var (rand, information))
        {
            json.WriteNumber("adjustedRand", rand);
            json.WriteNumber("normalisedMutualInformation", information);
        }

        if (Run.Choice is { Survey: var survey } choice)
        {
            json.WriteString("verdict", JsonNamingPolicy.KebabCaseLower.ConvertName($"{choice.Verdict}"));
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
                json.WriteArray("labels", Sample.ByRow(step.Labels), json.WriteNumberOrNull);
            });
        }
    }
}
