using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// The blocks under consideration for one root square, as a tree: each follows one earlier block, so each stands for a whole
/// draft of the root up to there. The tile shows one draft at a time.
/// </summary>
internal sealed class Drafts(Codebook codebook, Tile tile)
{
    /// <summary>The draft with no blocks.</summary>
    public const int Empty = -1;

    private readonly RowPlan _blocks = new();
    private readonly List<int> _previous = [];
    private readonly List<Grain> _grains = [];
    private readonly Painter _painter = new(codebook, tile);
    private readonly Forecast[] _forecasts = [.. Enumerable.Range(0, Square.Scales).Select(_ => new Forecast(codebook, tile))];

    // For each scale, the draft after which its forecast was made.
    private readonly int?[] _forecastAfter = new int?[Square.Scales];
    private int _shown = Empty;

    public int Add(int previous, Square square, Choice choice)
    {
        _blocks.Add(square, choice.Label, choice.Levels);
        _previous.Add(previous);
        _grains.Add(choice.Grain + (previous == Empty ? default : _grains[previous]));
        return _previous.Count - 1;
    }

    /// <summary>The forecast, at least begun, for a square that follows a draft. It lasts until the next of its size.</summary>
    public Forecast ForecastAfter(int draft, Square square)
    {
        Show(draft);
        Forecast forecast = _forecasts[square.Scale];
        if (_forecastAfter[square.Scale] != draft || forecast.Square != square)
            forecast.Begin(square);
        _forecastAfter[square.Scale] = draft;
        return forecast;
    }

    /// <summary>Leaves one draft in the tile, adds its blocks to the plan, and forgets the others.</summary>
    /// <returns>The grain of its blocks.</returns>
    public Grain Settle(int draft, RowPlan plan)
    {
        Grain grain = _grains[draft];
        Show(draft);
        CopyTo(draft, plan);
        _blocks.Truncate(0);
        _previous.Clear();
        _grains.Clear();
        _shown = Empty;
        Array.Clear(_forecastAfter);
        return grain;
    }

    private void CopyTo(int draft, RowPlan plan)
    {
        if (draft == Empty)
            return;
        CopyTo(_previous[draft], plan);
        plan.Add(_blocks[draft].Square, _blocks[draft].Label, _blocks.Levels(_blocks[draft]));
    }

    /// <summary>Paints the blocks in which a draft differs from the one shown. Nothing reads what lies beyond it.</summary>
    private void Show(int draft)
    {
        while (_shown > draft)
            _shown = _previous[_shown];
        if (_shown == draft)
            return;
        PlannedBlock block = _blocks[draft];
        Forecast forecast = ForecastAfter(_previous[draft], block.Square);
        forecast.Complete();
        _painter.Paint(forecast, block.Label, _blocks.Levels(block));
        _shown = draft;
    }
}
