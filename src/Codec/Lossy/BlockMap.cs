using System.Drawing;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>One block of a file.</summary>
/// <param name="Square">Where it lies in the picture.</param>
/// <param name="Label">Its flat, among those of its size.</param>
/// <param name="Dimension">Its number of levels, up to the last that is not zero.</param>
/// <param name="LabelBits">The bits of its label, and of the split flags before it.</param>
/// <param name="LevelBits">The bits of its levels and their signs.</param>
/// <param name="NonZeroLevels">How many of its levels are not zero. Each has a sign of one bit.</param>
internal readonly record struct MappedBlock(
    Square Square, int Label, int Dimension, float LabelBits, float LevelBits, int NonZeroLevels);

/// <summary>Where a lossy tile's bits go.</summary>
internal sealed class BlockMap : IBlockObserver
{
    private readonly List<MappedBlock> _blocks = [];
    private readonly Point _origin;
    private BitCounter _counter;
    private double _blockStart, _levelStart;

    public BlockMap(Codebook codebook, Rectangle area, ReadOnlyMemory<byte> bytes)
    {
        _origin = area.Location;
        var meter = new Meter(this, new RangeDecoder(bytes));
        var tile = new Tile(new StepMap(area.Width, area.Height, codebook.Header.LogStep));
        var coder = new TileCoder(codebook, tile) { Observer = this };
        coder.Begin(ref meter);
        var filter = default(BitCounter);
        coder.Filter.Code(ref filter);
        FilterBits = filter.Total;
        StepBits = (_blockStart = _counter.Total) - FilterBits;
        for (int row = 0; row < tile.RootRows; row++)
            coder.CodeRow(ref meter, row);
    }

    public IReadOnlyList<MappedBlock> Blocks => _blocks;

    public double FilterBits { get; }

    public double StepBits { get; }

    void IBlockObserver.Labelled() => _levelStart = _counter.Total;

    void IBlockObserver.Block(Forecast forecast, int label, ReadOnlySpan<short> levels)
    {
        Square square = forecast.Square with { X = forecast.Square.X + _origin.X, Y = forecast.Square.Y + _origin.Y };
        _blocks.Add(new MappedBlock(
            square, label, levels.Length, (float)(_levelStart - _blockStart), (float)(_counter.Total - _levelStart),
            levels.Length - levels.Count((short)0)));
        _blockStart = _counter.Total;
    }

    /// <summary>Reads, and counts what it reads.</summary>
    private struct Meter(BlockMap map, RangeDecoder stream) : ISymbolCoder
    {
        private RangeDecoder _stream = stream;

        public bool Bit(int zeroShare, bool bit) => map._counter.Bit(zeroShare, _stream.Bit(zeroShare, bit));

        public int Symbol(ReadOnlySpan<int> bounds, int symbol) => map._counter.Symbol(bounds, _stream.Symbol(bounds, symbol));

        public int Bits(int count, int value) => map._counter.Bits(count, _stream.Bits(count, value));
    }
}
