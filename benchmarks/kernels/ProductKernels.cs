using BenchmarkDotNet.Attributes;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Benchmarks.Kernels;

/// <summary>The decoder's products of pairs, each at every vector width that this CPU has.</summary>
public class ProductKernels
{
    private const int Side = 32, Hidden = 128, Width = ConvolutionKernel.MaxWidth;

    private readonly short[] _inputs = Noise.Of<short>(Hidden), _taps = Noise.Of<short>(ConvolutionKernel.WeightCount);
    private readonly short[] _spectrum = Noise.Of<short>(Side * Side), _samples = new short[Side * Side];
    private readonly sbyte[] _matrix = Noise.Of<sbyte>(Hidden * Hidden);
    private readonly int[] _sums = new int[Hidden], _starts = Noise.Of<int>(ConvolutionKernel.Channels), _row = Row();
    private readonly ConvolutionRows _rows = new(Row(), Row(), Row());
    private readonly InverseDct _dct = new();
    private readonly Waves _waves = Axes.At(2).Waves;

    public static int[] Widths => PairLanes512.IsSupported ? [128, 256, 512] : PairLanes256.IsSupported ? [128, 256] : [128];

    [ParamsSource(nameof(Widths))]
    public int Bits { get; set; }

    [Benchmark(Description = "A perceptron's layer, 128×128")]
    public void Layer()
    {
        switch (Bits)
        {
            case 512: ByteMatrix.Multiply<PairLanes512>(_inputs, _matrix, _sums); break;
            case 256: ByteMatrix.Multiply<PairLanes256>(_inputs, _matrix, _sums); break;
            default: ByteMatrix.Multiply<PairLanes128>(_inputs, _matrix, _sums); break;
        }
    }

    [Benchmark(Description = "A row of a layer of format 1's restoration")]
    public void Convolve()
    {
        switch (Bits)
        {
            case 512: ConvolutionKernel.Apply<PairLanes512>(_rows, _taps, _starts, _row, Width); break;
            case 256: ConvolutionKernel.Apply<PairLanes256>(_rows, _taps, _starts, _row, Width); break;
            default: ConvolutionKernel.Apply<PairLanes128>(_rows, _taps, _starts, _row, Width); break;
        }
    }

    [Benchmark(Description = "An inverse DCT, 32×32")]
    public void Transform()
    {
        switch (Bits)
        {
            case 512: _dct.Paint<PairLanes512>(_spectrum, Side, _waves, 0, _samples, Side); break;
            case 256: _dct.Paint<PairLanes256>(_spectrum, Side, _waves, 0, _samples, Side); break;
            default: _dct.Paint<PairLanes128>(_spectrum, Side, _waves, 0, _samples, Side); break;
        }
    }

    private static int[] Row() => Noise.Of<int>(ConvolutionKernel.RowLength);
}
