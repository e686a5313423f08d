namespace OmegaK.Benchmarks.Peers;

/// <summary>What the command line asked for.</summary>
internal sealed record Settings(
    DirectoryInfo Folder, string Omk, Lazy<string> Site, string Docs, bool Quick, int? Images, int? Megapixels);
