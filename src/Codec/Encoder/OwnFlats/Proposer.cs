using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>
/// Chooses the sizes of square, and the numbers of clusters, for each kind of flat. It gives the flats that should pay, or where
/// the user has named their number, as many of those as the picture has blocks for.
/// </summary>
internal sealed class Proposer(Specimen specimen, LossyEncoder plain, EncoderOptions options, Job job)
{
    // Repeats that promise a smaller share of the bits are not worth a trial.
    private const double LeastSaving = 0.01;

    // One leaning flat is started for this many levels, up to a number at each size.
    private const int LevelsPerFlat = 4000, MostLeaning = 12;

    // A weave lies on one fixed flat, and a pattern of several parts on a few.
    private const int FewFixed = 4;

    // Each size of square has its share of the format's limit, which leaves room for the spare flats.
    private const int MostClusters = OwnFlatSection.MaxShapes / Square.Scales - 1;

    private static IEnumerable<int> Scales => Enumerable.Range(0, Square.Scales);

    /// <summary>Larger squares have fewer labels, but come in more kinds. They are tried while they save more.</summary>
    public FlatDraft[] Repeats(float scatter)
    {
        var best = new RepeatLearner(specimen, 0, scatter, plain, job);
        for (int scale = 1; scale < Square.Scales && best.Saving > 0; scale++)
        {
            var larger = new RepeatLearner(specimen, scale, scatter, plain, job);
            if (larger.Saving <= best.Saving)
                break;
            best = larger;
        }

        return options.Clusters is null && best.Saving < LeastSaving ? [] : best.Flats(options.Clusters);
    }

    /// <summary>The paper's codec to the letter, at the size of square where it costs least.</summary>
    public FlatDraft[] FixedShapes(FlatTrial trial)
    {
        int[] counts = options.Clusters is { } k ? [k] : [1, FewFixed];
        (FlatDraft[] Flats, double Bits) best = ([], double.PositiveInfinity);
        foreach (int scale in Scales)
        {
            var sample = new PricedBlocks(specimen, trial, scale, isFixed: true, job);
            (FlatDraft[] flats, double gain) = counts.Select(count => Shapes(sample, count)).MaxBy(learned => learned.Gain);
            double bits = sample.Weight * sample.Costs.Sum() / plain.Settings.Lambda - gain;
            if (bits >= best.Bits || (options.Clusters is not null && flats.Length < best.Flats.Length))
                break;
            best = (flats, bits);
        }

        return best.Flats;
    }

    /// <summary>Each size of square gets flats in proportion to the levels that it has in the trial.</summary>
    public FlatDraft[] LeaningShapes(FlatTrial trial)
    {
        int[] levels = [.. Scales.Select(scale => PricedBlocks.Levels(trial, scale))];
        int[] counts = options.Clusters is { } k
            ? ShareOut(k, levels)
            : [.. levels.Select(count => Math.Min((count + LevelsPerFlat * 3 / 4) / LevelsPerFlat, MostLeaning))];
        return [.. Scales.Where(scale => counts[scale] > 0 && levels[scale] > 0)
            .SelectMany(scale => Shapes(new PricedBlocks(specimen, trial, scale, isFixed: false, job), counts[scale]).Flats)];
    }

    private static int[] ShareOut(int flats, int[] levels)
    {
        int[] counts = new int[levels.Length];
        for (int flat = 0; flat < flats; flat++)
            counts[Scales.MaxBy(scale => levels[scale] / (counts[scale] + 1.0))]++;
        return counts;
    }

    private (FlatDraft[] Flats, double Gain) Shapes(PricedBlocks sample, int k) =>
        new ShapeLearner(sample, plain, options, job).Learn(Math.Min(k, MostClusters));
}
