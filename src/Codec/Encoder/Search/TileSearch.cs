using System.Drawing;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// Plans one tile. Rows of root squares may be searched on different threads as a wavefront, each two roots behind the row above,
/// and give the same plan in any case.
/// </summary>
internal sealed class TileSearch
{
    // The share of the grain that is carried from one root square to the next.
    private const float GrainMemory = 0.9f;

    private readonly Pool<QuadtreeSearch> _searchers;
    private readonly TileSource _wanted;
    private readonly TilePlan? _guide;
    private readonly int[] _rootsDone;
    private readonly Grain[,] _grains;
    private readonly Grain[] _rowGrains;

    /// <param name="codebook">What the blocks are coded against.</param>
    /// <param name="wanted">The tile's source.</param>
    /// <param name="settings">How hard to look.</param>
    /// <param name="guide">An earlier plan of the same tile, whose quadtree is kept.</param>
    public TileSearch(Codebook codebook, TileSource wanted, SearchSettings settings, TilePlan? guide = null)
    {
        Planes source = wanted.Planes;
        (_wanted, _guide) = (wanted, guide);
        var steps = new StepMap(source.Width, source.Height, codebook.Header.LogStep);
        Masking? masking = codebook.Header.StepVaries ? new Masking(source, settings.Gain, settings.Rise) : null;
        masking?.Fill(steps);
        Tile = new Tile(steps);
        Plan = new TilePlan(steps, [.. Enumerable.Range(0, Tile.RootRows).Select(_ => new RowPlan())]);
        _searchers = new(() => new QuadtreeSearch(codebook, Tile, wanted, masking, settings));
        _rootsDone = new int[Tile.RootRows];
        (_grains, _rowGrains) = (new Grain[Tile.RootRows, Tile.RootColumns], new Grain[Tile.RootRows]);
    }

    public Planes Source => _wanted.Planes;

    /// <summary>What the plan decodes to.</summary>
    public Tile Tile { get; }

    public TilePlan Plan { get; }

    /// <summary>That of the rows that have been searched.</summary>
    public Grain Grain => _rowGrains.Aggregate((sum, grain) => sum + grain);

    /// <inheritdoc cref="TileSource.IsWhole"/>
    public bool IsWhole => _wanted.IsWhole;

    /// <summary>About the memory of a tile's source, of what it decodes to, and of two searchers' tables.</summary>
    public static long Bytes(Size size) => Planes.Bytes(size) + Tile.Bytes(size) + (1 << 20);

    /// <inheritdoc cref="TileSource.Shows"/>
    public bool Shows(Rectangle area) => _wanted.Shows(area);

    public void SearchAll()
    {
        for (int row = 0; row < Tile.RootRows; row++)
            SearchRow(row, CancellationToken.None);
    }

    /// <summary>Waits on the row above, which another thread must have started. No row is searched twice.</summary>
    public void SearchRow(int row, CancellationToken cancellation)
    {
        if (_rootsDone[row] == Tile.RootColumns)
            return;
        try
        {
            _searchers.Use(searcher => SearchRow(searcher, row, cancellation));
        }
        finally
        {
            // Even after a failure, the row below must not wait for ever.
            Volatile.Write(ref _rootsDone[row], Tile.RootColumns);
        }
    }

    private void SearchRow(QuadtreeSearch searcher, int row, CancellationToken cancellation)
    {
        RowPlan? guide = _guide?.Rows[row];
        for (int column = 0, next = 0; column < Tile.RootColumns; column++)
        {
            var wait = default(SpinWait);
            while (!MayStart(column, row) && !cancellation.IsCancellationRequested)
                wait.SpinOnce();
            cancellation.ThrowIfCancellationRequested();
            Grain around = GrainAround(column, row);
            searcher.Begin(around);
            if (guide is null)
                searcher.Search(Tile.Root(column, row), Plan.Rows[row]);
            for (; next < guide?.Count && guide[next].Square.X / Square.MaxSide == column; next++)
                searcher.Revise(guide[next], Plan.Rows[row]);
            (_grains[row, column], _rowGrains[row]) = (around + searcher.Grain, _rowGrains[row] + searcher.Grain);
            Volatile.Write(ref _rootsDone[row], column + 1);
        }
    }

    private bool MayStart(int column, int row) =>
        row == 0 || Volatile.Read(ref _rootsDone[row - 1]) >= Math.Min(column + 2, Tile.RootColumns);

    private Grain GrainAround(int column, int row)
    {
        Grain left = column > 0 ? _grains[row, column - 1] : default, above = row > 0 ? _grains[row - 1, column] : default;
        return (left + above) * (column > 0 && row > 0 ? GrainMemory / 2 : GrainMemory);
    }
}
