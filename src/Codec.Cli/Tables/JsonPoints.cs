using System.Text.Json;
using OmegaK.Cli.Shell;
using OmegaK.Clustering;

namespace OmegaK.Cli.Tables;

internal static class JsonPoints
{
    /// <summary>Writes a point for each row of a sample's table, or null for a row that was left out.</summary>
    public static void WritePoints(this Utf8JsonWriter json, string name, Points points, Sample sample) =>
        json.WriteArray(name, sample.Rows, row =>
        {
            if (row is { } point)
                json.WriteValues(points[point].ToArray(), json.WriteNumberValue);
            else
                json.WriteNullValue();
        });
}
