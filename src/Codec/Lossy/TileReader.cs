using System.Runtime.ExceptionServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.Restoration;

namespace OmegaK.Codec.Lossy;

/// <summary>Decodes one tile's bytes as far down as is needed, on whichever thread needs them first.</summary>
internal sealed class TileReader
{
    /// <summary>About what the block loop takes beside the tile, until the last row is decoded.</summary>
    public const int CoderBytes = 96 << 10;

    private readonly Lock _gate = new();
    private TileCoder? _coder;
    private RangeDecoder _stream;
    private ExceptionDispatchInfo? _failure;
    private volatile int _rootRows;

    public TileReader(Codebook codebook, int width, int height, ReadOnlyMemory<byte> bytes, Planes? spent = null)
    {
        _stream = new RangeDecoder(bytes);
        Tile = new Tile(new StepMap(width, height, codebook.Header.LogStep), spent);
        _coder = new TileCoder(codebook, Tile) { Filter = Filter };
        _coder.Begin(ref _stream);
    }

    /// <summary>Stands for a lossless tile in the restoration of the tiles around it.</summary>
    public TileReader(Codebook codebook, Picture exact)
    {
        Tile = new Tile(new StepMap(exact.Info.Width, exact.Info.Height, codebook.Header.LogStep));
        Planes planes = ColourSpace.ToPlanes(exact, 0, 0, exact.Info.Width, exact.Info.Height);
        for (int plane = 0; plane < Planes.Count; plane++)
            planes[plane].CopyTo(Tile.Samples[plane]);
        (_rootRows, IsExact) = (Tile.RootRows, true);
    }

    public Tile Tile { get; }

    /// <summary>Whether the tile is a lossless one, which is not restored itself.</summary>
    public bool IsExact { get; }

    public TileFilter Filter { get; } = new();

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
            if (_coder is null)
                return true;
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
