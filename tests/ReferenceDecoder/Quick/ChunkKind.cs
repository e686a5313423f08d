namespace OmegaK.Reference;

/// <summary>format-quick.md: the kinds of lossless chunk, by the byte of their prefix. A serial chunk has none.</summary>
internal enum ChunkKind
{
    Serial,
    Mixed = 3,
    Fixed,
    Runs,
}
