using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Squares of one size to learn from, and what each costs on the dictionary's flats.</summary>
internal sealed class PricedBlocks
{
    private const int MaxBlocks = 4096;

    // On a block with fewer levels, no basis can save as much as its label costs.
    private const int FewestLevels = 4;

    // Later levels are too seldom alike for a basis to save them.
    private const int Leading = 96;

    /// <param name="specimen">The picture.</param>
    /// <param name="trial">Gives the squares their surroundings.</param>
    /// <param name="scale">Their size.</param>
    /// <param name="isFixed">Whether to take all squares as they stand, or else the blocks that the trial served badly.</param>
    /// <param name="job">The threads to use.</param>
    public PricedBlocks(Specimen specimen, FlatTrial trial, int scale, bool isFixed, Job job)
    {
        Codebook codebook = specimen.Codebook;
        StoredFlat? plain = isFixed ? null : codebook.Dictionary.Families[scale].Flats[FlatFamily.Plain];
        (Place Place, int Label)[] all = isFixed
            ? [.. specimen.Places(scale).Select(place => (place, -1))]
            : [.. Costly(trial, scale).Select(block => (new Place(block.Tile, block.Plan.Square), block.Plan.Label))];
        (Scale, IsFixed, Blocks) = (scale, isFixed, new BlockPoint[Math.Min(all.Length, MaxBlocks >> scale)]);
        (Costs, Weight) = (new float[Blocks.Length], (double)all.Length / Blocks.Length);
        FlatSearch NewSearch() =>
            new(codebook, scale, masking: null, trial.Encoder.Settings, new(LevelCosts.Of(codebook.Dictionary)));
        Pool<(FlatSearch Flats, Forecast Forecast)>[] searches =
            [.. trial.Decoded.Select(tile => new Pool<(FlatSearch, Forecast)>(() => (NewSearch(), new(codebook, tile))))];
        job.For(Blocks.Length, i =>
        {
            (Place place, int label) = all[(int)(i * Weight)];
            searches[place.Tile].Use(search =>
            {
                search.Forecast.Begin(place.Square);
                Planes source = specimen.Sources[place.Tile];
                Costs[i] = search.Flats.Best(source, search.Forecast, label).Cost;
                Forecast forecast = isFixed ? search.Forecast.Upright(place.Square, search.Forecast.LogStep) : search.Forecast;
                if (isFixed)
                    search.Flats.Point.Read(source, forecast);
                Blocks[i] = new BlockPoint(scale).Take(search.Flats.Point, forecast, plain);
            });
        });
        Step = Blocks.Average(block => block.Step);
        Notches = Blocks.Average(block => block.LogStep - codebook.Header.LogStep) / StepMap.Notch;
    }

    public int Scale { get; }

    public bool IsFixed { get; }

    public BlockPoint[] Blocks { get; }

    /// <summary>Each block's distortion + λ × bits on the dictionary's best flat.</summary>
    public float[] Costs { get; }

    /// <summary>How many of the specimen's blocks each of these stands for.</summary>
    public double Weight { get; }

    /// <summary>The blocks' mean step.</summary>
    public float Step { get; }

    /// <inheritdoc cref="FlatDraft.Notches"/>
    public double Notches { get; }

    /// <summary>The levels that are not zero among the leading ones of those blocks, where a basis could save them.</summary>
    public static int Levels(FlatTrial trial, int scale) => Costly(trial, scale).Sum(block => block.Levels);

    private static IEnumerable<(int Tile, PlannedBlock Plan, int Levels)> Costly(FlatTrial trial, int scale)
    {
        foreach ((int tile, EncodedTile encoded) in trial.Tiles.Index())
        {
            foreach (RowPlan row in encoded.Plan.Rows)
            {
                for (int i = 0; i < row.Count; i++)
                {
                    if (row[i].Square.Scale != scale || row[i].Label >= trial.Encoder.Codebook.StoredFlats(scale))
                        continue;
                    int leading = Math.Min(row[i].LevelCount, Leading);
                    int levels = leading - row.Levels(row[i])[..leading].Count((short)0);
                    if (levels >= FewestLevels)
                        yield return (tile, row[i], levels);
                }
            }
        }
    }
}
