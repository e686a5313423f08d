namespace OmegaK.Conformance.Tests;

/// <summary>A conformance file, a mutant of one, or a made-up file, with any dictionary that is not built in.</summary>
internal sealed record Specimen(string Name, byte[] Bytes, byte[] Dictionary = null)
{
    /// <summary>Saves it beside the test assembly, and gives its path.</summary>
    public string Keep(int seed)
    {
        string path = Path.Combine(AppContext.BaseDirectory, $"{Path.GetFileNameWithoutExtension(Name)}.{seed}.omk");
        File.WriteAllBytes(path, Bytes);
        if (Dictionary is not null)
            File.WriteAllBytes(Path.ChangeExtension(path, "omkd"), Dictionary);
        return path;
    }
}
