using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Search;

/// <summary>Decides for each square whether it is cheaper whole or in quarters, and paints the choice for later squares to see.</summary>
internal sealed class QuadtreeSearch
{
    private readonly Tile _tile;
    private readonly Planes _source;
    private readonly SearchSettings _settings;
    private readonly Painter _painter;
    private readonly FlatSearch[] _byScale = new FlatSearch[Square.Scales];

    public QuadtreeSearch(Codebook codebook, Tile tile, Planes source, SearchSettings settings)
    {
        (_tile, _source, _settings) = (tile, source, settings);
        _painter = new Painter(codebook, tile);
        var trellis = new TrellisKernel(codebook.Dictionary.Costs);
        for (int scale = 0; scale < Square.Scales; scale++)
            _byScale[scale] = new FlatSearch(codebook, tile, scale, settings, trellis);
    }

    /// <summary>Adds the square's blocks to <paramref name="plan"/>.</summary>
    /// <returns>Their distortion + λ × bits, in steps squared.</returns>
    public float Search(Square square, RowPlan plan)
    {
        if (!_tile.Holds(square))
            return 0;
        FlatSearch whole = _byScale[square.Scale];
        whole.Forecast.Begin(square);
        if (square.Scale == 0)
        {
            whole.Run(_source, float.PositiveInfinity, favourite: -1);
            Keep(whole, plan);
            return whole.Cost;
        }

        float wholeCost = float.PositiveInfinity, odds = (float)whole.Forecast.SplitOdds / Fixed.Octave;
        if (odds < _settings.SureOdds)
        {
            whole.Run(_source, MostLost(square), favourite: -1);
            wholeCost = whole.Cost + _settings.Lambda * LabelSyntax.SplitBits(whole.Forecast, split: false);
        }

        int mark = plan.Count;
        if (float.IsInfinity(wholeCost) || MayGainBySplitting(whole))
        {
            float splitCost = _settings.Lambda * LabelSyntax.SplitBits(whole.Forecast, split: true), limit = wholeCost / _settings.WholeBias;
            for (int quarter = 0; quarter < 4 && splitCost < limit; quarter++)
                splitCost += Search(square.Quarter(quarter), plan);
            if (splitCost < limit)
                return splitCost;
        }

        plan.Truncate(mark);
        Keep(whole, plan);
        return wholeCost;
    }

    /// <summary>Codes a block of an earlier plan again, where it stands and with its label among the finalists.</summary>
    public void Revise(PlannedBlock block, RowPlan plan)
    {
        FlatSearch search = _byScale[block.Square.Scale];
        search.Forecast.Begin(block.Square);
        search.Run(_source, float.PositiveInfinity, block.Label);
        Keep(search, plan);
    }

    // Beyond a tenth of a step squared for each pixel, the frequencies that a large square lacks are worth coding.
    private static float MostLost(Square square) => 0.1f * square.Side * square.Side;

    // A square with next to no levels, which loses next to nothing by its size, cannot pay for four labels.
    private static bool MayGainBySplitting(FlatSearch whole) =>
        whole.Levels.Length > 2 || whole.Cost > 1.5f * whole.Forecast.Square.Cells;

    private void Keep(FlatSearch search, RowPlan plan)
    {
        plan.Add(search.Forecast.Square, search.Label, search.Levels);
        _painter.Paint(search.Forecast, search.Label, search.Levels);
    }
}
