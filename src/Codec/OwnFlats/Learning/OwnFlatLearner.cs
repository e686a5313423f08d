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

    // More clusters than this at one size have too few blocks each for a basis.
    private const int MostForcedShapes = OwnFlatSection.MaxShapes / Square.Scales - 1;

    private readonly Specimen _specimen;
    private readonly QuickTest _test;
    private readonly LossyEncoder _plain;
    private readonly EncoderOptions _options;
    private readonly Job _job;

    private OwnFlatLearner(Specimen specimen, LossyEncoder plain, EncoderOptions options, Job job) =>
        (_specimen, _test, _plain, _options, _job) = (specimen, new QuickTest(specimen), plain, options, job);

    // Weight on a higher dimension asks for flats that have a basis.
    private bool AllowsRepeats => _options.Weights is null or { MaxDimension: 0 };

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
        var learner = new OwnFlatLearner(new Specimen(band, grid.Side, plain.Codebook), plain, options, job);
        return options.Clusters is { } k ? learner.Exactly(k) : learner.AsManyAsPay(margin: grid.Count);
    }

    /// <param name="margin">The bytes that they must save: one for each tile, which has to say that it does without them.</param>
    private FlatTrial? AsManyAsPay(int margin)
    {
        FlatDraft[] repeats = AllowsRepeats && _test.Scatter() is { } scatter ? Repeats(scatter, k: null) : [];
        bool seeksShapes = _options.Dictionary.PlainOnly || _options.Effort >= ThoroughEffort || _test.HasGrain(_job.Cancellation);
        if (repeats.Length == 0 && !seeksShapes)
            return null;
        FlatTrial without = Try([]), best = Improve(without, repeats);
        best = seeksShapes ? Improve(best, Shapes(best, k: null)) : best;
        return best.Bytes + margin <= without.Bytes ? best : without;
    }

    private FlatTrial Exactly(int k)
    {
        List<FlatDraft[]> proposals = [Shapes(Try([]), k)];
        if (AllowsRepeats && _test.Scatter() is { } scatter)
            proposals.Add(Repeats(scatter, k));
        return proposals.Select(flats => Try([.. flats, .. Enumerable.Repeat(FlatDraft.Spare, k - flats.Length)])).MinBy(trial => trial.Cost)!;
    }

    /// <summary>Adds flats, if that makes the file both smaller and better for its size.</summary>
    private FlatTrial Improve(FlatTrial best, FlatDraft[] more)
    {
        if (more.Length == 0)
            return best;
        FlatTrial trial = Try([.. best.Flats, .. more]);
        FlatDraft[] used = [.. trial.Flats.Where((_, flat) => trial.Blocks[flat] > 1)];
        if (used.Length < trial.Flats.Length && used.Length > 0)
            trial = new[] { trial, Try(used) }.MinBy(each => each.Cost)!;
        return trial.Bytes < best.Bytes && trial.Cost < best.Cost ? trial : best;
    }

    /// <summary>Larger squares have fewer labels, but more kinds of them recur. They are tried for as long as they save more.</summary>
    private FlatDraft[] Repeats(float scatter, int? k)
    {
        var best = new RepeatLearner(_specimen, 0, scatter, _plain.Settings.Lambda, _job);
        for (int scale = 1; scale < Square.Scales; scale++)
        {
            var larger = new RepeatLearner(_specimen, scale, scatter, _plain.Settings.Lambda, _job);
            if (larger.Saving <= best.Saving)
                break;
            best = larger;
        }

        return best.Flats(k);
    }

    /// <summary>Each size of square gets flats in proportion to the levels that it has.</summary>
    private FlatDraft[] Shapes(FlatTrial trial, int? k)
    {
        int[] levels = [.. Enumerable.Range(0, Square.Scales).Select(scale => BlockSample.Levels(trial, scale))];
        int[] counts = [.. levels.Select(count => k is null ? Math.Min((count + LevelsPerFlat * 3 / 4) / LevelsPerFlat, MostShapes) : 0)];
        for (int flat = 0; flat < k; flat++)
            counts[Enumerable.Range(0, Square.Scales).MaxBy(scale => levels[scale] / (counts[scale] + 1.0))]++;
        return [.. Enumerable.Range(0, Square.Scales).Where(scale => counts[scale] > 0 && levels[scale] > 0).SelectMany(scale =>
            new ShapeLearner(new BlockSample(_specimen, trial, scale, _job), _plain, _options, _job)
                .Learn(Math.Min(counts[scale], MostForcedShapes), keepAll: k is not null))];
    }

    private FlatTrial Try(FlatDraft[] flats)
    {
        var trial = new FlatTrial(_specimen, _plain, flats, _job);
        return trial;
    }
}
