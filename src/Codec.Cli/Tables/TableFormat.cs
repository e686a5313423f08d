namespace OmegaK.Cli.Tables;

/// <summary>What the user says of a table's form, for the few files that do not tell it themselves.</summary>
internal sealed record TableFormat(char? Separator = null, char? DecimalMark = null, bool HasHeader = false);
