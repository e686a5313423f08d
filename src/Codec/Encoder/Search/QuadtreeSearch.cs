using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// Decides for each square whether it is cheaper whole or in quarters. A block's choice changes what the next ones cost, so the
/// search can carry a beam of drafts through a root square, and settle on the cheapest at its end.
/// </summary>
internal sealed class QuadtreeSearch
{
    private readonly Tile _tile;
    private readonly TileSource _source;
    private readonly SearchSettings _settings;
    private readonly Drafts _drafts;
    private readonly FlatSearch[] _byScale = new FlatSearch[Square.Scales];

    public QuadtreeSearch(Codebook codebook, Tile tile, TileSource source, Masking? masking, SearchSettings settings)
    {
        (_tile, _source, _settings, _drafts) = (tile, source, settings, new Drafts(codebook, tile));
        var trellis = new TrellisKernel(LevelCosts.Of(codebook.Dictionary));
        for (int scale = 0; scale < Square.Scales; scale++)
            _byScale[scale] = new FlatSearch(codebook, scale, masking, settings, trellis);
    }

    /// <summary>That of the current root square's blocks so far.</summary>
    public Grain Grain { get; private set; }

    /// <summary>Starts a root square.</summary>
    public void Begin(Grain around)
    {
        Grain = default;
        foreach (FlatSearch search in _byScale)
            search.Care = around.Care;
    }

    /// <summary>Paints a root square's blocks, and adds them to <paramref name="plan"/>.</summary>
    public void Search(Square root, RowPlan plan)
    {
        var start = new Beam(_settings.Drafts);
        start.Offer(new(Drafts.Empty, 0));
        Beam end = Search(root, start);
        if (end.Count == 0)
            throw FlatSearch.NoChoice();
        Settle(end[0].Draft, plan);
    }

    /// <summary>Codes a block of an earlier plan again, where it stands and with its label among the finalists.</summary>
    public void Revise(PlannedBlock block, RowPlan plan)
    {
        Forecast forecast = _drafts.ForecastAfter(Drafts.Empty, block.Square);
        FlatSearch search = _byScale[block.Square.Scale];
        search.Worth = _source.Worth(block.Square);
        Choice best = search.Worth == 0 ? search.Cheapest(forecast) : search.Best(_source.Planes, forecast, block.Label);
        Settle(_drafts.Add(Drafts.Empty, block.Square, best), plan);
    }

    // Beyond a tenth of a step squared for each pixel, the frequencies that a large square lacks are worth coding.
    private static float MostLost(Square square) => square.Scale == 0 ? float.PositiveInfinity : 0.1f * square.Side * square.Side;

    // A square with next to no levels, which loses next to nothing by its size, cannot pay for four labels.
    private static bool MayGainBySplitting(Square square, ReadOnlySpan<Choice> whole) =>
        square.Scale > 0 && (whole.IsEmpty || whole[0].Levels.Length > 2 || whole[0].Cost > 1.5f * square.Cells);

    private void Settle(int draft, RowPlan plan)
    {
        int first = plan.Count;
        Grain += _drafts.Settle(draft, plan);
        for (int block = first; block < plan.Count; block++)
        {
            if (_source.Hides(plan[block].Square))
                _source.Accept(plan[block].Square, _tile.Samples);
        }
    }

    /// <summary>Extends drafts that end just before a square to its end.</summary>
    private Beam Search(Square square, Beam before)
    {
        if (!_tile.Holds(square))
            return before;
        Beam after = new(_settings.Drafts), split = after;
        float favour = 0;
        FlatSearch search = _byScale[square.Scale];
        bool isHidden = (search.Worth = _source.Worth(square)) == 0;
        for (int i = 0; i < before.Count && before[i].Cost < before[0].Cost + _settings.DraftMargin; i++)
        {
            (int draft, float cost) = before[i];
            Forecast forecast = _drafts.ForecastAfter(draft, square);
            bool sureToSplit =
                square.Scale > 0 && !search.HasOwnFlats && forecast.SplitOdds >= _settings.SureOdds * Fixed.Octave;
            ReadOnlySpan<Choice> whole = isHidden ? [search.Cheapest(forecast)]
                : sureToSplit ? []
                : search.Run(_source.Planes, forecast, MostLost(square), -1);
            float flagCost = square.Scale == 0 ? 0 : _settings.Lambda * LabelSyntax.SplitBits(forecast, split: false);
            foreach (Choice choice in whole)
            {
                if (cost + flagCost + choice.Cost < after.Limit)
                    after.Offer(new(_drafts.Add(draft, square, choice), cost + flagCost + choice.Cost));
            }

            if (i == 0 && !whole.IsEmpty)
                favour = (flagCost + whole[0].Cost) * (1 - 1 / _settings.WholeBias);
            bool sureToStay = !whole.IsEmpty && search.SplitOdds <= -_settings.SeenOdds * Fixed.Octave;
            if (!isHidden && !sureToStay && MayGainBySplitting(square, whole))
                split.Offer(new(draft, cost + _settings.Lambda * LabelSyntax.SplitBits(forecast, split: true)));
        }

        float limit = after.Count == 0 ? after.Limit : Math.Min(after.Limit, after[0].Cost + _settings.DraftMargin);
        for (int quarter = 0; quarter < 4; quarter++)
        {
            if (split.Count == 0 || split[0].Cost + favour >= limit)
                return after;
            split = Search(square.Quarter(quarter), split);
        }

        for (int i = 0; i < split.Count && split[i].Cost + favour < limit; i++)
            after.Offer(split[i]);
        return after;
    }
}
