using System.Text.Json;
using OmegaK.Cli.Shell;

namespace OmegaK.Cli.Paper;

/// <summary>One quantity, as the paper gives it and as it is measured here.</summary>
/// <param name="Paper">Empty where the paper gives no number.</param>
internal sealed record Finding(string Quantity, double[] Paper, double[] Ours, int Decimals = 0)
{
    public string[] Cells => [Quantity, Paper is [] ? "-" : List(Paper), List(Ours)];

    // Adding 0 turns a rounded -0 into 0.
    private string List(double[] values) =>
        string.Join("  ", values.Select(value => (Math.Round(value, Decimals) + 0).ToString($"N{Decimals}", null)));
}

/// <summary>A figure, table or example of the paper on (ω,k)-means, done again.</summary>
/// <param name="Name">The paper's own number for it.</param>
/// <param name="Claim">What the paper shows.</param>
/// <param name="Method">What is done here.</param>
internal sealed record Experiment(string Name, string Claim, string Method, Finding[] Findings, Panel[] Panels)
{
    public TextTable Table => new(["", "paper", "ours"], Array.ConvertAll(Findings, finding => finding.Cells));

    public void Print(Terminal terminal)
    {
        terminal.PrintLines(Name, $"The paper: {Claim}", $"Here: {Method}");
        Table.Print(terminal);
        terminal.Print();
    }

    public void WriteMembers(Utf8JsonWriter json)
    {
        json.WriteString("name", Name);
        json.WriteObjects("findings", Findings, finding =>
        {
            json.WriteString("quantity", finding.Quantity);
            json.WriteArray("paper", finding.Paper, json.WriteNumberValue);
            json.WriteArray("ours", finding.Ours, json.WriteNumberValue);
        });
    }
}
