namespace OmegaK.Reference;

/// <summary>The files that are part of the specification: the built-in dictionaries, and the model of JPEGs.</summary>
internal static class DataFile
{
    public static byte[] Read(string name)
    {
        using var reader = new BinaryReader(typeof(DataFile).Assembly.GetManifestResourceStream(name)!);
        return reader.ReadBytes((int)reader.BaseStream.Length);
    }
}
