using System.Text.Json;

namespace OmegaK.Cli.Shell;

internal static class JsonArrays
{
    public static void WriteArray<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WritePropertyName(name);
        json.WriteValues(items, writeItem);
    }

    /// <summary>An array that is itself an item of one.</summary>
    public static void WriteValues<T>(this Utf8JsonWriter json, IEnumerable<T> items, Action<T> writeItem)
    {
        json.WriteStartArray();
        foreach (var item in items)
            writeItem(item);
        json.WriteEndArray();
    }

    public static void WriteStrings(this Utf8JsonWriter json, string name, IEnumerable<string> items) =>
        json.WriteArray(name, items, json.WriteStringValue);

    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeMembers) =>
        json.WriteArray(name, items, item =>
        {
            json.WriteStartObject();
            writeMembers(item);
            json.WriteEndObject();
        });
}
