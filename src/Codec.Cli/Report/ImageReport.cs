using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;
using OmegaK.Codec;
using OmegaK.Codec.Analysis;

namespace OmegaK.Cli.Report;

/// <summary>All that `report` found out about one picture, as sentences, tables and JSON.</summary>
/// <param name="Files">The real files at the same budget, by their --dictionary; none if the encoder cannot meet it.</param>
internal sealed record ImageReport(
    string Name, Picture Picture, BlockPoints Blocks, Weights Weights, bool ToTheLetter, ParameterCount Count,
    IReadOnlyList<(string Dictionary, FileCosts Costs)> Files)
{
    public double TotalError => Blocks.Points.TotalError;

    public string Size =>
        $"{Picture.Info.Width}×{Picture.Info.Height}, {Blocks.Points.Count:N0} blocks of {Blocks.Points.Dimension} samples";

    public string Method =>
        $"(ω,k)-means with k = {Count.Clusters.Count} and ω = {Weights}, {(ToTheLetter ? "to the letter" : "then reassignment")}";

    public string Outcome => TotalError == 0
        ? "Every block is the same, so there is no error to budget."
        : $"Budget {ShareOfTotal(Count.Budget)} of the total error; used {ShareOfTotal(Count.Error)}"
            + (Count.Error > 0 ? $", which is {Blocks.Psnr(Count.Error):F2} dB." : ".");

    public TextTable Clusters => new(["cluster", "blocks", "dimension", "parameters", "share of error"],
    [
        .. Count.Clusters.Zip(Count.Dimensions).Select(string[] (each, index) =>
        [
            $"{index}", $"{each.First.Size:N0}", $"{each.Second}", $"{(long)each.First.Size * each.Second:N0}",
            Count.Error > 0 ? $"{100 * each.First.Error(each.Second) / Count.Error:F1}%" : "-",
        ]),
    ]);

    public TextTable Savings => new(["method", "dimension", "parameters", "ratio", "stored values", "ratio"],
    [
        Saving("adaptive", Count.Dimensions[0], Count.Dimensions[^1], counts => counts.Adaptive),
        Saving("uniform", Count.UniformDimension, Count.UniformDimension, counts => counts.Uniform),
        Saving("one PCA", Count.GlobalDimension, Count.GlobalDimension, counts => counts.GlobalPca),
    ]);

    public TextTable Bytes => new(["bytes of a real file", .. Files.Select(file => $"--dictionary {file.Dictionary}")],
    [
        .. Files.Reverse().SelectMany(file => file.Costs.Bytes.Keys).Distinct()
            .Select(part => Across(part, costs => $"{costs.Bytes.GetValueOrDefault(part):N0}")),
        Across("total", costs => $"{costs.Size:N0}"),
        Across("own flats stored", costs => $"{costs.OwnFlats}"),
        Across("PSNR", costs => costs.Psnr is { } psnr && double.IsFinite(psnr) ? $"{psnr:F2} dB" : "exact"),
    ]);

    public void Print(Terminal terminal)
    {
        terminal.Print($"{Name}: {Size}");
        terminal.Print(Method + ".");
        terminal.Print(Outcome);
        Clusters.Print(terminal);
        Savings.Print(terminal);
        if (Files.Count > 0)
            Bytes.Print(terminal);
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteNumber("totalError", TotalError);
        json.WriteNumber("budget", Count.Budget);
        json.WriteNumber("error", Count.Error);
        json.WriteNumberOrNull("psnr", Blocks.Psnr(Count.Error));
        json.WriteObjects("clusters", Count.Clusters.Zip(Count.Dimensions), each =>
        {
            json.WriteNumber("blocks", each.First.Size);
            json.WriteNumber("dimension", each.Second);
            json.WriteArray("eigenvalues", each.First.Eigenvalues, json.WriteNumberValue);
        });
        WriteCounts(json, "parameters", Count.Parameters);
        WriteCounts(json, "storedValues", Count.StoredValues);
        json.WriteObjects("files", Files, file =>
        {
            json.WriteString("dictionary", file.Dictionary);
            json.WriteNumberOrNull("psnr", file.Costs.Psnr);
            json.WriteNumber("ownFlats", file.Costs.OwnFlats);
            json.WriteStartObject("bytes");
            foreach (var (part, bytes) in file.Costs.Bytes)
                json.WriteNumber(part, bytes);
            json.WriteEndObject();
        });
    }

    private static void WriteCounts(Utf8JsonWriter json, string name, Counts counts)
    {
        json.WriteStartObject(name);
        json.WriteNumber("adaptive", counts.Adaptive);
        json.WriteNumber("uniform", counts.Uniform);
        json.WriteNumber("globalPca", counts.GlobalPca);
        json.WriteEndObject();
    }

    private string ShareOfTotal(double error) => $"{100 * error / TotalError:0.####}%";

    private string[] Across(string name, Func<FileCosts, string> cell) => [name, .. Files.Select(file => cell(file.Costs))];

    private string[] Saving(string name, int lowest, int highest, Func<Counts, long> pick)
    {
        string dimension = lowest == highest ? $"{lowest}" : $"{lowest} to {highest}";
        return [name, dimension, .. Cells(Count.Parameters), .. Cells(Count.StoredValues)];

        string[] Cells(Counts counts) =>
            [$"{pick(counts):N0}", counts.Adaptive > 0 ? $"{(double)pick(counts) / counts.Adaptive:F2}" : "-"];
    }
}
