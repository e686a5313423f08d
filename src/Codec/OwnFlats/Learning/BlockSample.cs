using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Search;
using OmegaK.Codec.OwnFlats.Search;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>Blocks of one size that a trial served badly, and what each cost there.</summary>
internal sealed class BlockSample
{
    private const int MaxBlocks = 4096;

    // On a block with fewer levels, no basis can save as much as its label costs.
    private const int FewestLevels = 4;

    public BlockSample(Specimen specimen, FlatTrial trial, int scale, Job job)
    {
        Codebook codebook = specimen.Codebook;
        (Place Place, int Label)[] all = [.. Costly(trial, scale).Select(block => (new Place(block.Tile, block.Plan.Square), block.Plan.Label))];
        (Scale, Blocks) = (scale, new BlockPoint[Math.Min(all.Length, MaxBlocks)]);
        (Costs, Weight) = (new float[Blocks.Length], (double)all.Length / Blocks.Length);
        Pool<(FlatSearch Flats, Forecast Forecast)>[] searches = [.. trial.Decoded.Select(tile => new Pool<(FlatSearch, Forecast)>(() =>
            (new(codebook, scale, null, trial.Encoder.Settings, new TrellisKernel(codebook.Dictionary.Costs)), new(codebook, tile))))];
        job.For(Blocks.Length, i =>
        {
            (Place place, int label) = all[(int)(i * Weight)];
            searches[place.Tile].Use(search =>
            {
                search.Forecast.Begin(place.Square);
                Costs[i] = search.Flats.Run(specimen.Sources[place.Tile], search.Forecast, float.PositiveInfinity, label)[0].Cost;
                Blocks[i] = new BlockPoint(scale).Take(search.Flats.Point, search.Forecast, codebook.Dictionary.Families[scale].Flats[FlatFamily.Plain]);
            });
        });
        Step = Blocks.Average(block => block.Step);
        Notches = Blocks.Average(block => block.LogStep - codebook.Header.LogStep) / StepMap.Notch;
    }

    public int Scale { get; }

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
                    int leading = Math.Min(row[i].LevelCount, StoredFlat.Head), levels = leading - row.Levels(row[i])[..leading].Count((short)0);
                    if (levels >= FewestLevels)
                        yield return (tile, row[i], levels);
                }
            }
        }
    }
}
