using System.Drawing;
using System.Runtime.ExceptionServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy;

/// <summary>Decodes one tile's bytes as far down as is needed, on whichever thread needs them first.</summary>
internal sealed class TileReader
{
    /// <summary>About what the block loop takes beside the tile, from its first row of squares to its last.</summary>
    public const int CoderBytes = 96 << 10;

    private readonly Lock _gate = new();
    private readonly Codebook _codebook;
    private readonly Loan _tileLoan, _coderLoan;
    private TileCoder? _coder;
    private RangeDecoder _stream;
    private ExceptionDispatchInfo? _failure;
    private volatile int _rootRows;

    /// <param name="spent">A reader that is no longer used, whose tile's memory is taken over.</param>
    /// <param name="shelf">Where other memory is borrowed, if anywhere.</param>
    public TileReader(
        Codebook codebook, int width, int height, ReadOnlyMemory<byte> bytes, TileReader? spent = null, Shelf? shelf = null)
    {
        (_codebook, _stream, Filter) = (codebook, new RangeDecoder(bytes), new(codebook.Version));
        (_tileLoan, _coderLoan) = (spent?._tileLoan ?? new(shelf ?? Shelf.None), new(shelf ?? Shelf.None));
        Tile = new Tile(new StepMap(width, height, codebook.Header.LogStep), spent?.Tile, _tileLoan);
    }

    /// <summary>Stands for a tile without blocks in the restoration of the tiles around it.</summary>
    public TileReader(Codebook codebook, Picture exact, Shelf shelf)
    {
        (_tileLoan, _coderLoan) = (new(shelf), new(shelf));
        Tile = new Tile(new StepMap(exact.Info.Width, exact.Info.Height, codebook.Header.LogStep), loan: _tileLoan);
        Planes planes = ColourSpace.ToPlanes(exact, exact.Bounds, codebook.Header.IsTinted);
        for (int plane = 0; plane < Planes.Count; plane++)
            planes[plane].CopyTo(Tile.Samples[plane]);
        (_codebook, _rootRows, Filter) = (codebook, Tile.RootRows, new(codebook.Version));
    }

    public Tile Tile { get; }

    /// <summary>Known once any row is decoded, as the tile's steps are.</summary>
    public TileFilter Filter { get; }

    /// <summary>The memory of an open tile. One with several rows of squares may keep its block loop between them.</summary>
    public static long Bytes(Size size) => Tile.Bytes(size) + (size.Height > Square.MaxSide ? CoderBytes : 0);

    /// <summary>Returns once the tile's first <paramref name="rows"/> rows of samples are decoded.</summary>
    public void DecodeDownTo(int rows, CancellationToken cancellation)
    {
        var wait = default(SpinWait);
        while (_rootRows * Square.MaxSide < rows)
        {
            cancellation.ThrowIfCancellationRequested();
            if (!TryDecodeRow())
                wait.SpinOnce();
        }
    }

    /// <summary>Gives back the reader's memory, once no thread will use the reader or its tile again.</summary>
    public void Release()
    {
        _coderLoan.Return();
        _tileLoan.Return();
    }

    private bool TryDecodeRow()
    {
        if (!_gate.TryEnter())
            return false;
        try
        {
            _failure?.Throw();
            if (_rootRows == Tile.RootRows)
                return true;
            if (_coder is null)
                (_coder = new TileCoder(_codebook, Tile, loan: _coderLoan) { Filter = Filter }).Begin(ref _stream);
            _coder.CodeRow(ref _stream, _rootRows);
            if (++_rootRows == Tile.RootRows)
            {
                _coder = null;
                _coderLoan.Return();
            }

            return true;
        }
        catch (Exception failure)
        {
            // Whatever the cause, the row is half read, so no other thread may take it up.
            _failure ??= ExceptionDispatchInfo.Capture(failure);
            throw;
        }
        finally
        {
            _gate.Exit();
        }
    }
}
