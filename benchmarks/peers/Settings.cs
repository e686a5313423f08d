namespace OmegaK.Benchmarks.Peers;

/// <summary>What the command line asked for.</summary>
/// <param name="Inputs">The paths of images, and of folders of them.</param>
internal sealed record Settings(string[] Inputs, Lazy<string> Site, string Docs, int? Runs, int? Images, int? Megapixels);
