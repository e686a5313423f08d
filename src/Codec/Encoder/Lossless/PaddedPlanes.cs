using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>A number for each sample of a tile, with each channel apart, so that a row of a block is one vector.</summary>
internal sealed class PaddedPlanes
{
    private const int Side = LabelMap.BlockSide, Margin = Neighbourhood.Reach;

    private readonly TileSamples _shape;
    private readonly int _columns, _planeSize;

    public PaddedPlanes(TileSamples shape)
    {
        (_shape, _columns) = (shape, LabelMap.Blocks(shape.Width));
        Stride = _columns * Side + 2 * Margin;
        _planeSize = Stride * (Margin + LabelMap.Blocks(shape.Height) * Side);
        Cells = new short[_planeSize * shape.Channels];
    }

    public int Stride { get; }

    public short[] Cells { get; }

    public static PaddedPlanes Of(TileSamples tile)
    {
        var planes = new PaddedPlanes(tile);
        for (int y = 0; y < tile.Height; y++)
        {
            for (int channel = 0, step = tile.Channels; channel < step; channel++)
            {
                Span<short> to = planes.Cells.AsSpan(planes.Corner(0) + planes.Offset(0, y, channel), tile.Width);
                ReadOnlySpan<ushort> from = tile.Row(y)[channel..];
                for (int x = 0; x < to.Length; x++)
                    to[x] = (short)(from[x * step] - Surroundings.Middle);
            }
        }

        planes.FillMargins();
        return planes;
    }

    /// <summary>The first cell of a block, in channel 0.</summary>
    public int Corner(int block) => Offset(Margin + block % _columns * Side, Margin + block / _columns * Side, 0);

    public int Offset(int dx, int dy, int channel) => channel * _planeSize + dy * Stride + dx;

    /// <summary>Gives the cells outside the tile what they have on a <see cref="Canvas"/>.</summary>
    public void FillMargins()
    {
        for (int channel = 0; channel < _shape.Channels; channel++)
        {
            Span<short> Row(int y) => Cells.AsSpan(Offset(0, Margin + y, channel), Stride);
            for (int y = 0; y < _shape.Height; y++)
            {
                Row(y)[..Margin].Fill(Row(Math.Max(y - 1, 0))[Margin]);
                Row(y)[(Margin + _shape.Width)..].Fill(Row(y)[Margin + _shape.Width - 1]);
            }

            for (int y = -Margin; y < 0; y++)
                Row(0).CopyTo(Row(y));
        }
    }
}
