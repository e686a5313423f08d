using System.Text.Json;

namespace OmegaK.Cli.Shell;

internal static class JsonNumbers
{
    /// <summary>Writes null for a number that is absent or, like the PSNR of equal pictures, one that JSON cannot hold.</summary>
    public static void WriteNumberOrNull(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } number && double.IsFinite(number))
            json.WriteNumber(name, number);
        else
            json.WriteNull(name);
    }

    public static void WriteNumberOrNull(this Utf8JsonWriter json, int? value)
    {
        if (value is { } number)
            json.WriteNumberValue(number);
        else
            json.WriteNullValue();
    }
}
