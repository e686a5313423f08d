namespace OmegaK.Reference;

/// <summary>format-screens.md, "An inked tile": the sides that restoration does not cross.</summary>
internal static class InkedSides
{
    /// <summary>What counts as the whole picture while this tile is restored.</summary>
    public static Area SeenFrom(Tile tile, OmkFile file)
    {
        bool EndsBefore(int x, int y) =>
            tile.Ink is not null || file.Tiles.Exists(other => other.Ink is not null && other.Area.Contains(x, y));

        Area own = tile.Area;
        int left = EndsBefore(own.X - 1, own.Y) ? own.X : 0;
        int top = EndsBefore(own.X, own.Y - 1) ? own.Y : 0;
        int right = EndsBefore(own.Right, own.Y) ? own.Right : file.Header.Width;
        int bottom = EndsBefore(own.X, own.Bottom) ? own.Bottom : file.Header.Height;
        return new Area(left, top, right - left, bottom - top);
    }
}
