using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossless;

namespace OmegaK.Codec.Encoder.Lossless;

/// <summary>One block as points for least squares: a row for each tap, with that tap's value at each of the 64 pixels.</summary>
internal sealed class BlockRows(Canvas canvas, Tap[] taps, bool lessLeft)
{
    private readonly ArraySegment<float> _rows = CacheLines.Allocate<float>(taps.Length * BlockKernel.Size);

    // The canvas with each channel apart, so that a row of a block is one vector.
    private readonly short[] _planes = Separate(canvas);

    public Span<float> Rows => _rows;

    public void Load(int x, int y)
    {
        int stride = canvas.Stride / canvas.Channels, plane = _planes.Length / canvas.Channels;
        int corner = canvas.At(x, y) / canvas.Channels;
        for (int i = 0; i < taps.Length; i++)
        {
            int own = taps[i].Channel * plane + corner, tap = own + taps[i].Dy * stride + taps[i].Dx;
            ReadOnlySpan<short> less = lessLeft ? _planes.AsSpan(own - 1) : [];
            BlockKernel.Gather(_planes.AsSpan(tap), less, stride, Rows[(i * BlockKernel.Size)..]);
        }
    }

    private static short[] Separate(Canvas canvas)
    {
        short[] cells = canvas.Cells, planes = new short[cells.Length];
        for (int channel = 0, to = 0; channel < canvas.Channels; channel++)
        {
            for (int from = channel; from < cells.Length; from += canvas.Channels)
                planes[to++] = cells[from];
        }

        return planes;
    }
}
