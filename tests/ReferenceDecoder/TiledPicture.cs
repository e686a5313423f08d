namespace OmegaK.Reference;

/// <summary>format.md, "Tiles": from the chunks of all the tiles to the picture.</summary>
internal static class TiledPicture
{
    public static Raster Decode(OmkFile file, Dictionary? given)
    {
        Header header = file.Header;
        var raster = new Raster(header.Width, header.Height, header.TileChannels, header.Depth);
        foreach (Tile tile in file.Tiles)
            DecodeExactSamples(tile, header, raster);
        if (header.LossyHeader is not null)
            DecodeLossyTiles(file, new LossyHeader(header, given), raster);
        return header.Has(Features.GreyForRgb) ? GreyForRgb.Widen(raster) : raster;
    }

    private static void DecodeExactSamples(Tile tile, Header header, Raster raster)
    {
        if (tile.Enlargement is { } enlargement)
            raster.Put(tile, 0, enlargement.Decode(tile, raster.Channels, raster.Depth));
        else if (tile.Kind is ChunkKind.Mixed or ChunkKind.Fixed)
            raster.Put(tile, 0, LaneChunk.Decode(tile, raster.Channels, raster.Depth));
        else if (tile.Kind == ChunkKind.Runs)
            raster.Put(tile, 0, new RunChunk(tile, raster.Channels, raster.Depth).Decode());
        else if (tile.Lossless)
            raster.Put(tile, 0, LosslessChunk.Decode(tile.Chunk, tile.Width, tile.Height, raster.Channels, raster.Depth));
        else if (header.HasAlpha)
            raster.Put(tile, raster.Channels - 1, LosslessChunk.Decode(tile.Alpha, tile.Width, tile.Height, 1, raster.Depth));
    }

    private static void DecodeLossyTiles(OmkFile file, LossyHeader header, Raster raster)
    {
        Curve? curve = file.Header.Curve;
        var painted = new Canvas(raster.Width, raster.Height);
        var filters = new List<(Tile, Filter[])>();
        foreach (Tile tile in file.Tiles)
        {
            if (tile.HasBlocks)
            {
                var chunk = new LossyChunk(header, tile);
                painted.Put(tile, chunk.Decode());
                filters.Add((tile, chunk.Filters));
                continue;
            }
            PaintInk(tile, header, raster);
            painted.Put(tile, Colour.PlanesOf(raster, tile, header, curve));
        }

        var restorations = new Dictionary<Area, IRestoration>();
        foreach ((Tile tile, Filter[] filter) in filters)
        {
            Area seen = InkedSides.SeenFrom(tile, file);
            if (!restorations.TryGetValue(seen, out IRestoration? restoration))
                restorations[seen] = restoration = RestorationOf(header, painted.Cut(seen));
            Area own = tile.Area with { X = tile.X - seen.X, Y = tile.Y - seen.Y };
            foreach ((int x, int y) in tile.Area.Pixels())
            {
                long[] planes = Table(header.Planes, p => restoration.Restored(p, x - seen.X, y - seen.Y, own, filter[p]));
                Colour.PutSamples(raster, x, y, planes, header, curve);
            }
            PaintInk(tile, header, raster);
        }
    }

    private static IRestoration RestorationOf(LossyHeader header, Canvas painted) =>
        header.Version == 1 ? new NetworkRestoration(header, painted) : new Smoothing(header, painted);

    private static void PaintInk(Tile tile, LossyHeader header, Raster raster)
    {
        if (tile.Ink is not null)
            new InkChunk(tile.Ink, tile.Width, tile.Height, header.Grey).Paint(raster, tile);
    }
}
