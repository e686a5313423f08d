namespace OmegaK.Reference;

/// <summary>format-quick.md, "Mixed and fixed chunks": the fields, and the order of the samples and of their steps.</summary>
internal sealed class LaneChunk
{
    private readonly LaneNeighbours tile;
    private readonly LaneStates states;
    private readonly FixedTables? fixedTables;
    private readonly Predictors predictors;
    private readonly SpreadModel[] spreads;
    private readonly BlockLabels labels;
    private readonly LogitTables[] logits;
    private readonly ValueReader[] values;
    private readonly long[] miss = new long[16];
    private long fronts;

    private LaneChunk(LaneNeighbours tile, RangeCoder rest, LaneStates states, FixedTables? fixedTables)
    {
        (this.tile, this.states, this.fixedTables) = (tile, states, fixedTables);
        predictors = new Predictors(rest, tile);
        spreads = Table(tile.Channels, c => new SpreadModel(rest, tile, c));
        labels = new BlockLabels(rest, tile, predictors.Labels);
        logits = Table(tile.Channels, c => new LogitTables(tile, c, Mixture.Narrow));
        values = Table(tile.Channels, c => new ValueReader(rest, tile, c, symbols: fixedTables is null ? 16 : 64));
    }

    /// <summary>Gives the tile's samples, indexed by x, y and channel.</summary>
    public static long[,,] Decode(Tile tile, int channels, int depth)
    {
        var reader = new ByteReader(tile.Chunk);
        byte[] Field() => reader.Bytes((int)Min(reader.U32(), int.MaxValue));
        (byte[] tables, var rest, var states) = (Field(), new RangeCoder(Field()), new LaneStates(reader));

        FixedTables? fixedTables = tile.Kind == ChunkKind.Fixed ? new(new RangeCoder(tables)) : null;
        var lists = new ValueLists(rest, channels, depth);
        var ranks = new LaneNeighbours(tile.Width, tile.Height, lists.CodedChannels, lists.Bits);
        if (ranks.Channels > 0)
            new LaneChunk(ranks, rest, states, fixedTables).ReadStrips();
        return lists.SamplesOf(ranks);
    }

    private void ReadStrips()
    {
        var area = new Area(0, 0, tile.Width, tile.Height);
        for (int top = 0; top < tile.Height; top += 16)
        {
            for (int step = 0; step <= tile.Width + 74; step++)
            {
                (int X, int Y)[] lanes = Table(16, i => (step - 5 * i, top + i));
                (int X, int Y)[] front = Array.FindAll(lanes, at => area.Contains(at.X, at.Y));
                if (front.Length == 0)
                    continue;
                int[] blockLabels = Array.ConvertAll(front, at => labels.At(at.X, at.Y));
                for (int c = 0; c < tile.Channels; c++)
                    ReadChannel(front, blockLabels, c);
                fronts++;
            }
        }
    }

    private void ReadChannel((int X, int Y)[] front, int[] blockLabels, int c)
    {
        (Prediction At, Mixture? Mixture, int S)[] symbols =
            Table(front.Length, i => ReadSymbol(front[i].X, front[i].Y, c, blockLabels[i]));
        foreach (((int x, int y), (Prediction at, Mixture? mixture, int s)) in front.Zip(symbols))
        {
            mixture?.Learn(s, fronts);
            miss[y % 16] = at.Miss(s);
            values[c].Read(x, y, at, s);
            tile.Decoded[x, y, c] = true;
        }
    }

    private (Prediction, Mixture?, int) ReadSymbol(int x, int y, int c, int label)
    {
        int lane = y % 16;
        var at = new Prediction(predictors.Predict(x, y, c, label), spreads[c].Spread(x, y), fine: fixedTables is null ? 18 : 26);
        if (fixedTables is not null)
            return (at, null, states.Symbol(lane, fixedTables.Sizes(at), 10));
        var mixture = new Mixture(logits[c].Rows(x, y, at, label, x == 0 && c == 0 ? 0 : miss[lane]));
        return (at, mixture, states.Symbol(lane, mixture.Sizes, 15));
    }
}
