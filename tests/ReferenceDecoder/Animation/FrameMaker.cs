namespace OmegaK.Reference;

/// <summary>format-animation.md, "Making a frame".</summary>
internal sealed class FrameMaker(Raster first)
{
    private readonly Raster backdrop = first.Copy();
    private Raster previous = first;

    public Raster Next(Change change)
    {
        Raster frame = previous.Copy();
        foreach ((int x, int y) in frame.Area.Pixels())
        {
            if (change.Area.Contains(x, y))
                frame[x, y] = FromSource(change, x, y);
            else
                backdrop[x, y] = frame[x, y];
        }
        foreach (Patch patch in change.Patches)
            Paint(frame, patch, change.Map!);
        return previous = frame;
    }

    private static void Paint(Raster frame, Patch patch, SourceMap map)
    {
        long[] key = [patch.Key % 256, patch.Key >> 8, 0, 0];
        foreach ((int x, int y) in patch.Area.Pixels())
        {
            long[] pixel = patch.Picture[x - patch.Area.X, y - patch.Area.Y];
            bool paints = patch.Kind switch
            {
                PatchKind.Keyed => !pixel.SequenceEqual(key.AsSpan(0, pixel.Length)),
                PatchKind.Masked => map[x, y] == SourceMap.New,
                _ => true,
            };
            if (paints)
                frame[x, y] = pixel;
        }
    }

    private long[] FromSource(Change change, int x, int y)
    {
        int source = change.Map![x, y];
        if (source == SourceMap.Backdrop)
            return backdrop[x, y];
        (int dx, int dy) = source >= SourceMap.FirstMove ? change.Moves[source - SourceMap.FirstMove] : (0, 0);
        return previous.Area.Contains(x + dx, y + dy) ? previous[x + dx, y + dy] : previous[x, y];
    }
}
