using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>One block as points for least squares: a row for each tap, with that tap's value at each of the 64 pixels.</summary>
internal sealed class BlockRows
{
    private readonly PaddedPlanes _planes;
    private readonly ArraySegment<float> _rows;
    private readonly int[] _offsets, _leftOffsets;

    /// <param name="lessLeft">Whether taps count from the left pixel's channel. If not, a row of ones comes first.</param>
    public BlockRows(PaddedPlanes planes, Tap[] taps, bool lessLeft)
    {
        _planes = planes;
        _offsets = [.. taps.Select(tap => planes.Offset(tap.Dx, tap.Dy, tap.Channel))];
        _leftOffsets = lessLeft ? [.. taps.Select(tap => planes.Offset(-1, 0, tap.Channel))] : [];
        _rows = CacheLines.Allocate<float>((taps.Length + (lessLeft ? 0 : 1)) * BlockKernel.Size);
        Rows.Fill(1);
    }

    public Span<float> Rows => _rows;

    public void Load(int block)
    {
        Span<float> rows = Rows[^(_offsets.Length * BlockKernel.Size)..];
        short[] cells = _planes.Cells;
        for (int i = 0, corner = _planes.Corner(block); i < _offsets.Length; i++)
        {
            ReadOnlySpan<short> less = i < _leftOffsets.Length ? cells.AsSpan(corner + _leftOffsets[i]) : [];
            BlockKernel.Gather(cells.AsSpan(corner + _offsets[i]), less, _planes.Stride, rows[(i * BlockKernel.Size)..]);
        }
    }
}
