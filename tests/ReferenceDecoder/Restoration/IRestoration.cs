namespace OmegaK.Reference;

/// <summary>format-restoration.md: either version, for one painted picture.</summary>
internal interface IRestoration
{
    /// <summary>Plane p's restored sample at (x, y), which lies in the tile that has this filter.</summary>
    long Restored(int p, int x, int y, Area tile, Filter filter);
}
