using System.Drawing;
using System.Runtime.ExceptionServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Lossy;

/// <summary>Decodes one tile's bytes as far down as is needed, on whichever thread needs them first.</summary>
internal sealed class TileReader
{
    /// <summary>About what the block loop takes beside the tile, from its first row of squares to its last.</summary>
    public const int CoderBytes = 96 << 10;

    private readonly Lock _gate = new();
    private readonly Codebook _codebook;
    private TileCoder? _coder;
    private RangeDecoder _stream;
    private ExceptionDispatchInfo? _failure;
    private volatile int _rootRows;

    public TileReader(Codebook codebook, int width, int height, ReadOnlyMemory<byte> bytes, Planes? spent = null)
    {
        (_codebook, _stream, Filter) = (codebook, new RangeDecoder(bytes), new(codebook.Version));
        Tile = new Tile(new StepMap(width, height, codebook.Header.LogStep), spent);
    }

    /// <summary>Stands for a tile without blocks in the restoration of the tiles around it.</summary>
    public TileReader(Codebook codebook, Picture exact)
    {
        Tile = new Tile(new StepMap(exact.Info.Width, exact.Info.Height, codebook.Header.LogStep));
        Planes planes = ColourSpace.ToPlanes(exact, 0, 0, exact.Info.Width, exact.Info.Height);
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
                (_coder = new TileCoder(_codebook, Tile) { Filter = Filter }).Begin(ref _stream);
            _coder.CodeRow(ref _stream, _rootRows);
            if (++_rootRows == Tile.RootRows)
                _coder = null;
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
