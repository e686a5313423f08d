namespace OmegaK.Reference;

/// <summary>format-screens.md, "An enlarged tile".</summary>
internal sealed record Enlargement(int Fx, int Cx, int Fy, int Cy)
{
    public static Enlargement Read(ByteReader reader)
    {
        var read = new Enlargement(reader.U8(), reader.U8(), reader.U8(), reader.U8());
        RefuseIf(read.Cx >= read.Fx || read.Cy >= read.Fy, "An enlarged tile's offset is not below its factor.");
        return read;
    }

    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public long[,,] Decode(Tile tile, int channels, int depth)
    {
        (int columns, int rows) = ((tile.Width - 1 + Cx) / Fx + 1, (tile.Height - 1 + Cy) / Fy + 1);
        long[,,] small = LosslessChunk.Decode(tile.Chunk, columns, rows, channels, depth);
        long[,,] samples = new long[tile.Width, tile.Height, channels];
        foreach ((int x, int y) in new Area(0, 0, tile.Width, tile.Height).Pixels())
        {
            for (int c = 0; c < channels; c++)
                samples[x, y, c] = small[(x + Cx) / Fx, (y + Cy) / Fy, c];
        }
        return samples;
    }
}
