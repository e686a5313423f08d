using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>Decides which flats a file stores: a quick test, then learning, then a real encoding with them and without.</summary>
internal sealed class OwnFlatLearner
{
    // From the first, flats are sought on top of a dictionary's. From the second, bases are sought whatever the quick test says.
    private const int SeekingEffort = 5, ThoroughEffort = 9;

    // One flat is started for this many levels, up to a number at each size.
    private const int LevelsPerFlat = 4000, MostShapes = 12;

    // A weave lies on one flat, and a pattern of several parts on a few.
    private static readonly IReadOnlyList<int> FixedShapeCounts = [1, 4];

    // Repeats that promise a smaller share of the bits are not worth a trial, nor is leaving out a smaller share of idle flats.
    private const double LeastSaving = 0.01, IdleShare = 0.03;

    // More clusters than this at one size have too few blocks each for a basis.
    private const int MostForcedShapes = OwnFlatSection.MaxShapes / Square.Scales - 1;

    private readonly QuickTest _test;
    private readonly Lazy<Specimen> _specimen;
    private readonly LossyEncoder _plain;
    private readonly EncoderOptions _options;
    private readonly Job _job;

    private OwnFlatLearner(BandEncoder band, int tileSide, LossyEncoder plain, EncoderOptions options, Job job)
    {
        Rectangle area = Specimen.AreaOf(new TileGrid(band.Colour.Info.Width, band.Colour.Info.Height, tileSide));
        _test = new QuickTest(band.Colour, area, plain.Codebook);
        _specimen = new(() => new Specimen(band.Part(area), tileSide, plain.Codebook));
        (_plain, _options, _job) = (plain, options, job);
    }

    /// <param name="band">The picture, or its first rows.</param>
    /// <param name="grid">The tiles of the whole picture.</param>
    /// <param name="plain">The encoder without own flats, at about the file's step.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="job">The threads to use.</param>
    /// <returns>The best encoding that was tried, or null if none was worth trying.</returns>
    public static FlatTrial? Learn(BandEncoder band, TileGrid grid, LossyEncoder plain, EncoderOptions options, Job job)
    {
        if (options.Clusters == 0 || (options.Clusters is null && !options.Dictionary.PlainOnly && options.Effort < SeekingEffort))
            return null;
        var learner = new OwnFlatLearner(band, grid.Side, plain, options, job);
        return options.Clusters is { } k ? learner.Exactly(k) : learner.AsManyAsPay(margin: 2 * grid.Count);
    }

    /// <param name="margin">The bytes that they must save, since any tile may have to say that it does without them.</param>
    private FlatTrial? AsManyAsPay(int margin)
    {
        FlatDraft[] repeats = Repeats(k: null);
        bool hasGrain = _test.HasGrain(_job.Cancellation);
        bool leans = hasGrain || _options.Dictionary.PlainOnly || _options.Effort >= ThoroughEffort;
        if (repeats.Length == 0 && !leans)
            return null;
        FlatTrial without = Try([]), best = Better(without, repeats);
        if (hasGrain)
            best = Better(best, FixedShapes(without, k: null));
        if (leans && !best.IsLossless && LeaningShapes(best, k: null) is { Length: > 0 } shapes)
            best = Better(best, [.. best.Flats, .. shapes]);
        return best.Bytes + margin <= without.Bytes ? best : without;
    }

    private FlatTrial Exactly(int k)
    {
        FlatTrial without = Try([]);
        FlatDraft[][] proposals = [LeaningShapes(without, k), Repeats(k), []];
        if (proposals[0].Length < k || _test.HasGrain(_job.Cancellation))
            proposals[2] = FixedShapes(without, k);
        return proposals.Where(flats => flats.Length > 0)
            .Select(flats => Try([.. flats, .. Enumerable.Repeat(FlatDraft.Spare, k - flats.Length)])).MinBy(trial => trial.Cost)!;
    }

    /// <summary>Takes other flats, if they make the file both smaller and better for its size.</summary>
    private FlatTrial Better(FlatTrial best, FlatDraft[] flats)
    {
        if (flats.Length == 0 || FlatDraft.StoredBytes(flats, _plain.Codebook.Header.LogStep) >= best.Bytes)
            return best;
        FlatTrial trial = Try(flats);
        FlatDraft[] used = [.. trial.Flats.Where((_, flat) => trial.Blocks[flat] > 1)];
        if (used.Length > 0 && used.Length < (1 - IdleShare) * flats.Length && Try(used) is var pruned && pruned.Cost < trial.Cost)
            trial = pruned;
        return trial.Bytes < best.Bytes && trial.Cost < best.Cost ? trial : best;
    }

    /// <summary>Larger squares have fewer labels, but more kinds of them recur. They are tried for as long as they save more.</summary>
    private FlatDraft[] Repeats(int? k)
    {
        // Weight on a higher dimension asks for flats that have a basis.
        if (_options.Weights?.MaxDimension > 0 || _test.Scatter() is not { } scatter)
            return [];
        var best = new RepeatLearner(_specimen.Value, 0, scatter, _plain, _job);
        for (int scale = 1; scale < Square.Scales && best.Saving > 0; scale++)
        {
            var larger = new RepeatLearner(_specimen.Value, scale, scatter, _plain, _job);
            if (larger.Saving <= best.Saving)
                break;
            best = larger;
        }

        return k is null && best.Saving < LeastSaving ? [] : best.Flats(k);
    }

    /// <summary>The paper's codec to the letter, at the size of square where it costs least.</summary>
    private FlatDraft[] FixedShapes(FlatTrial trial, int? k)
    {
        (FlatDraft[] Flats, double Bits) best = ([], double.PositiveInfinity);
        for (int scale = 0; scale < Square.Scales; scale++)
        {
            var sample = new BlockSample(_specimen.Value, trial, scale, isFixed: true, _job);
            (FlatDraft[] flats, double gain) = (k is null ? FixedShapeCounts : [k.Value])
                .Select(count => Shapes(sample, count, keepAll: k is not null)).MaxBy(learned => learned.Gain);
            double bits = sample.Weight * sample.Costs.Sum() / _plain.Settings.Lambda - gain;
            if (bits >= best.Bits || (k is not null && flats.Length < best.Flats.Length))
                break;
            best = (flats, bits);
        }

        return best.Flats;
    }

    /// <summary>Each size of square gets flats in proportion to the levels that it has.</summary>
    private FlatDraft[] LeaningShapes(FlatTrial trial, int? k)
    {
        int[] levels = [.. Enumerable.Range(0, Square.Scales).Select(scale => BlockSample.Levels(trial, scale))];
        int[] counts = [.. levels.Select(count => k is null ? Math.Min((count + LevelsPerFlat * 3 / 4) / LevelsPerFlat, MostShapes) : 0)];
        for (int flat = 0; flat < k; flat++)
            counts[Enumerable.Range(0, Square.Scales).MaxBy(scale => levels[scale] / (counts[scale] + 1.0))]++;
        return [.. Enumerable.Range(0, Square.Scales).Where(scale => counts[scale] > 0 && levels[scale] > 0).SelectMany(scale =>
            Shapes(new BlockSample(_specimen.Value, trial, scale, isFixed: false, _job), counts[scale], keepAll: k is not null).Flats)];
    }

    private (FlatDraft[] Flats, double Gain) Shapes(BlockSample sample, int k, bool keepAll) =>
        new ShapeLearner(sample, _plain, _options, _job).Learn(Math.Min(k, MostForcedShapes), keepAll);

    private FlatTrial Try(FlatDraft[] flats)
    {
        var trial = new FlatTrial(_specimen.Value, _plain, flats, _job);
        return trial;
    }
}
