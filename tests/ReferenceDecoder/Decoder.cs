namespace OmegaK.Reference;

/// <summary>Decodes a whole file, as docs/format.md and the three pages beside it specify.</summary>
internal static class Decoder
{
    /// <summary>Decodes with the built-in dictionary, or with the given one if the file names it.</summary>
    public static Raster Decode(byte[] bytes, Dictionary? given = null)
    {
        var file = OmkFile.Read(bytes);
        var raster = new Raster(file.Width, file.Height, file.Channels, file.Depth);
        foreach (Tile tile in file.Tiles)
        {
            if (tile.Lossless)
                raster.Put(tile, 0, LosslessChunk.Decode(tile.Chunk, tile.Width, tile.Height, file.Channels, file.Depth));
            else if (file.HasAlpha)
                raster.Put(tile, file.Channels - 1, LosslessChunk.Decode(tile.Alpha, tile.Width, tile.Height, 1, file.Depth));
        }
        if (file.LossyHeader is not null)
            DecodeLossyTiles(file, new LossyHeader(file.LossyHeader, grey: file.Channels <= 2, given), raster);
        return raster;
    }

    private static void DecodeLossyTiles(OmkFile file, LossyHeader header, Raster raster)
    {
        var painted = new Canvas(file.Width, file.Height);
        var filters = new List<(Tile, Filter[])>();
        foreach (Tile tile in file.Tiles)
        {
            if (tile.Lossless)
            {
                painted.Put(tile, Colour.PlanesOf(raster, tile, header));
                continue;
            }
            var chunk = new LossyChunk(header, tile);
            painted.Put(tile, chunk.Decode());
            filters.Add((tile, chunk.Filters));
        }

        var restoration = new Restoration(header, painted);
        foreach ((Tile tile, Filter[] filter) in filters)
        {
            for (int y = tile.Y; y < tile.Y + tile.Height; y++)
            {
                for (int x = tile.X; x < tile.X + tile.Width; x++)
                    Colour.PutSamples(raster, x, y, Table(header.Planes, p => restoration.Restored(p, x, y, filter[p])));
            }
        }
    }
}
