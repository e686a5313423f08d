namespace OmegaK.Conformance.Tests;

/// <summary>A conformance file, or a mutant of one. Most have no dictionary.</summary>
internal sealed record Specimen(string Name, byte[] Bytes, byte[] Dictionary = null);
