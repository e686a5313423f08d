using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Decides which flats a file stores: a quick test, then learning, then real encodings with them and without.</summary>
internal sealed class OwnFlatLearner
{
    // From the first, flats are sought on top of a dictionary's. From the second, leaning flats are sought in any picture.
    private const int SeekingEffort = 5, ThoroughEffort = 9;

    // Leaving out a smaller share of idle flats is not worth another encoding.
    private const double IdleShare = 0.03;

    private readonly QuickTest _test;
    private readonly Lazy<Specimen> _specimen;
    private readonly LossyEncoder _plain;
    private readonly EncoderOptions _options;
    private readonly Job _job;
    private MemoryLease? _memory;

    private OwnFlatLearner(BandEncoder band, int tileSide, LossyEncoder plain, EncoderOptions options, Job job)
    {
        Rectangle area = Specimen.AreaOf(new TileGrid(band.Colour.Info.Width, band.Colour.Info.Height, tileSide));
        _test = new QuickTest(band.Colour, area, plain.Codebook);
        _specimen = new(() =>
        {
            _memory = job.Memory.Take(Specimen.Bytes(new(area.Width, area.Height, tileSide)), "learning flats from the picture");
            return new Specimen(band.Part(area), tileSide, plain.Codebook);
        });
        (_plain, _options, _job) = (plain, options, job);
    }

    private Proposer Proposer => new(_specimen.Value, _plain, _options, _job);

    /// <param name="band">The picture, or its first rows.</param>
    /// <param name="grid">The tiles of the whole picture.</param>
    /// <param name="plain">The encoder without own flats, at about the file's step.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="job">The threads to use.</param>
    /// <returns>The best encoding that was tried, or null if none was worth trying.</returns>
    public static FlatTrial? Learn(BandEncoder band, TileGrid grid, LossyEncoder plain, EncoderOptions options, Job job)
    {
        bool seeks = options.Dictionary.PlainOnly || options.Effort >= SeekingEffort;
        if (options.Clusters == 0 || (options.Clusters is null && (!seeks || band.IsMostlyInked(plain))))
            return null;
        var learner = new OwnFlatLearner(band, grid.Side, plain, options, job);
        FlatTrial? best = options.Clusters is { } k ? learner.Exactly(k) : learner.AsManyAsPay(margin: 2 * grid.Count);
        learner._memory?.Dispose();
        return best;
    }

    /// <param name="margin">The bytes that they must save, since any tile may have to say that it does without them.</param>
    private FlatTrial? AsManyAsPay(int margin)
    {
        FlatDraft[] repeats = Repeats();
        bool hasGrain = _test.HasGrain(_job.Cancellation);
        bool leans = hasGrain || _options.Dictionary.PlainOnly || _options.Effort >= ThoroughEffort;
        if (repeats.Length == 0 && !leans)
            return null;
        FlatTrial without = Try([]), best = Better(without, repeats);

        // Exact copies are cheap in a lossless tile too. To be worth their loss, centres must be no finer than was asked for.
        if (without.IsLossless && best.Bytes > without.Bytes / 2)
            best = Better(without, [.. repeats.Select(flat => flat with { Blocks = 1 })]);
        if (hasGrain)
            best = Better(best, Proposer.FixedShapes(without));
        if (leans && !best.IsLossless && Proposer.LeaningShapes(best) is { Length: > 0 } shapes)
            best = Better(best, [.. best.Flats, .. shapes]);
        return best.Bytes + margin <= without.Bytes ? best : without;
    }

    private FlatTrial Exactly(int k)
    {
        FlatTrial without = Try([]);
        List<FlatDraft[]> proposals = [Proposer.LeaningShapes(without), Repeats()];
        if (proposals[0].Length < k || _test.HasGrain(_job.Cancellation))
            proposals.Add(Proposer.FixedShapes(without));
        return proposals.Where(flats => flats.Length > 0)
            .Select(flats => Try([.. flats, .. Enumerable.Repeat(FlatDraft.Spare, k - flats.Length)]))
            .MinBy(trial => trial.Cost)!;
    }

    // Weight on a higher dimension asks for flats that have a basis.
    private FlatDraft[] Repeats() =>
        _options.Weights is null or { MaxDimension: 0 } && _test.Scatter(_job) is { } scatter ? Proposer.Repeats(scatter) : [];

    /// <summary>Takes other flats, if they make the file both smaller and better for its size.</summary>
    private FlatTrial Better(FlatTrial best, FlatDraft[] flats)
    {
        if (flats.Length == 0 || FlatDraft.StoredBytes(flats, _plain.Codebook.Header.LogStep) >= best.Bytes)
            return best;
        FlatTrial trial = Try(flats);
        FlatDraft[] used = [.. trial.Flats.Where((_, flat) => trial.Blocks[flat] > 1)];
        if (used.Length > 0 && used.Length < (1 - IdleShare) * flats.Length)
            trial = new[] { trial, Try(used) }.MinBy(each => each.Cost)!;
        return trial.Bytes < best.Bytes && trial.Cost < best.Cost ? trial : best;
    }

    private FlatTrial Try(FlatDraft[] flats) => new(_specimen.Value, _plain, flats, _job);
}
