namespace OmegaK.Cli.Tables;

/// <summary>What the user says of a table, for the few files that do not tell it themselves.</summary>
internal sealed record TableFormat(
    char? Separator = null, char? DecimalMark = null, bool? HasHeader = null, Missing Missing = Missing.Refuse,
    bool KeepsTotals = false);

/// <summary>What becomes of a row that lacks a value.</summary>
internal enum Missing
{
    Refuse,
    Skip,
    Mean,
}
