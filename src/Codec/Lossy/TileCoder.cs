using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>
/// A lossy tile, for reading, writing and counting alike: its head, its steps, and then the block loop of border, flat, levels
/// and reconstruction.
/// </summary>
/// <param name="codebook">What the blocks are coded against.</param>
/// <param name="tile">Receives the decoded samples. With a plan, it holds them already, as the search has painted it.</param>
/// <param name="plan">What to write, or null to read.</param>
internal sealed class TileCoder(Codebook codebook, Tile tile, TilePlan? plan = null, Loan? loan = null)
{
    private readonly Forecast _forecast = new(codebook, tile);
    private readonly Painter _painter = new(codebook, tile, loan);
    private readonly LabelSyntax _labels = new();
    private readonly OwnLabelSyntax _ownLabels = new(codebook, tile);
    private readonly short[] _levels = Loan.Zeros<short>(loan, Axes.MaxCount);
    private RowPlan? _row;
    private int _next;

    public LevelSyntax Levels { get; init; } = new(codebook.Dictionary.ZeroShares.Span, loan);

    public IBlockObserver? Observer { get; init; }

    /// <summary>Given to a writer, and filled by a reader.</summary>
    public TileFilter Filter { get; init; } = new(codebook.Version);

    /// <summary>Codes all that comes before the blocks.</summary>
    public void Begin<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        var head = new TileHead(Filter, plan is null ? new int[codebook.Own.Flats.Length] : Census.Of(plan, codebook));
        head.Code(ref coder, new(tile.Width, tile.Height));
        _ownLabels.Begin(head.Blocks);
        if (codebook.Header.StepVaries)
            tile.Steps.Code(ref coder);
    }

    /// <summary>Codes one row of root squares. The rows must come in order, after <see cref="Begin"/>.</summary>
    public void CodeRow<TCoder>(ref TCoder coder, int row) where TCoder : struct, ISymbolCoder
    {
        (_row, _next) = (plan?.Rows[row], 0);
        for (int column = 0; column < tile.RootColumns; column++)
            Code(ref coder, Tile.Root(column, row));
    }

    public void CodeAll<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        Begin(ref coder);
        for (int row = 0; row < tile.RootRows; row++)
            CodeRow(ref coder, row);
    }

    private void Code<TCoder>(ref TCoder coder, Square square) where TCoder : struct, ISymbolCoder
    {
        if (!tile.Holds(square))
            return;
        PlannedBlock planned = _row?[_next] ?? default;
        _forecast.Begin(square);
        if (square.Scale > 0 && _labels.CodeSplit(ref coder, _forecast, planned.Square.Scale < square.Scale))
        {
            Observer?.Split(_forecast);
            for (int quarter = 0; quarter < 4; quarter++)
                Code(ref coder, square.Quarter(quarter));
            return;
        }

        _next++;
        _row?.Levels(planned).CopyTo(_levels);
        _forecast.Complete();
        int label =
            _ownLabels.Code(ref coder, square, planned.Label) ?? LabelSyntax.CodeLabel(ref coder, _forecast, planned.Label);
        Observer?.Labelled();
        CodingFlat flat = codebook.Flat(square.Scale, label);
        int count = Levels.Code(ref coder, flat.Model, _forecast.For(flat).InitialState, _levels, planned.LevelCount);
        Observer?.Block(_forecast, label, _levels.AsSpan(0, count));
        if (plan is null)
            _painter.Paint(_forecast, label, _levels.AsSpan(0, count));
    }
}
