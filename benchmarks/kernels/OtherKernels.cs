using BenchmarkDotNet.Attributes;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;

namespace OmegaK.Benchmarks.Kernels;

/// <summary>Kernels that choose their own width.</summary>
public class OtherKernels
{
    private const int Pixels = 512, Side = 96, Stride = 64;

    private readonly short[] _plane = Noise.Of<short>(Pixels), _weights = Noise.Of<short>(WindowKernel.Rows * WindowKernel.Lanes);
    private readonly byte[] _pixels = new byte[3 * Pixels];
    private readonly int[] _odds = [.. Noise.Of<sbyte>(128).Select(odds => 16 * odds)], _bounds = new int[128];
    private readonly float[] _matrix = [.. Noise.Of<sbyte>(Side * Side).Select(value => value / 128f)];
    private readonly float[] _product = new float[Side * Side];

    [Benchmark(Description = "512 pixels to RGB")]
    public int ToPixels() => RgbKernel.ToPixels(_plane, _plane, _plane, isTinted: true, _pixels);

    [Benchmark(Description = "The shares of 128 labels")]
    public void ShareOut() => ShareKernel.ShareOut(_odds, Probability.One, _bounds);

    [Benchmark(Description = "A product of floats, 96×96×96")]
    public void Multiply() => FloatMatrix.Multiply(_matrix, _matrix, _product, Side, Side, Side);

    [Benchmark(Description = "A lossless prediction")]
    public int Predict() => WindowKernel.Dot(_plane, 5 * Stride, 4 * Stride, Stride, _weights);

    [Benchmark(Description = "A lossless prediction, plain")]
    public int PredictPlain() => WindowKernel.DotPlain(_plane, 5 * Stride, 4 * Stride, Stride, _weights);
}
