using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace OmegaK.Codec.Kernels;

/// <summary>
/// In a browser .NET is interpreted, so the longest loops have twins in WebAssembly: Codec.Web's kernels/loops.js.
/// The kernels call these once they have checked their lengths.
/// </summary>
internal static unsafe class BrowserKernels
{
    private static nint _first;

    private enum Loop
    {
        Multiply,
        Convolve,
        AddAndRectify,
        Filter,
        ToPixels,
    }

    public static bool IsSupported
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => OperatingSystem.IsBrowser() && _first != 0;
    }

    /// <summary>Takes the first loop's place in the runtime's table of functions. In WebAssembly, that is a pointer.</summary>
    public static void Install(nint first) => _first = first;

    public static void Multiply(ReadOnlySpan<short> inputs, ReadOnlySpan<sbyte> matrix, int rows, Span<int> sums) =>
        Run(Loop.Multiply, At(inputs), inputs.Length, At(matrix), rows, At(sums), sums.Length);

    public static void Convolve(
        ConvolutionRows rows, ReadOnlySpan<short> weights, ReadOnlySpan<int> starts, Span<int> result, int width)
    {
        const int Margin = ConvolutionKernel.Margin, FirstTap = Margin - 1;
        Run(Loop.Convolve, At(rows.Above, FirstTap), At(rows.Middle, FirstTap), At(rows.Below, FirstTap), At(weights), At(starts),
            starts.Length, At(result, Margin), width, ConvolutionKernel.Pitch * sizeof(int), ConvolutionKernel.Pairs,
            ConvolutionKernel.WeightBits);
    }

    public static void AddAndRectify(Span<int> row, ReadOnlySpan<int> skipped, Span<int> rectified) => Run(
        Loop.AddAndRectify, At(row), row.Length, At(skipped), Math.Min(skipped.Length, row.Length), At(rectified[..row.Length]));

    public static void Filter(
        ReadOnlySpan<short[]> rows, ReadOnlySpan<short> corrections, int own, ReadOnlySpan<int> weights, Span<short> restored)
    {
        const int Margin = RestorationKernel.Margin;
        Run(Loop.Filter, At(rows[0], Margin), At(rows[1], Margin), At(rows[2], Margin), At(rows[3], Margin), At(rows[4], Margin),
            At(corrections), At(restored[..corrections.Length]), corrections.Length, own, At(weights), weights.Length - 1,
            At(RestorationKernel.Across), At(RestorationKernel.Down), RestorationKernel.FilterBits, YCoCg.MaxSample);
    }

    /// <returns>How many pixels were written: whole vectors of four, whose stores spill into the next two.</returns>
    public static int ToPixels(
        ReadOnlySpan<short> luma, ReadOnlySpan<short> orange, ReadOnlySpan<short> purple, Span<byte> pixels, int offset)
    {
        int count = Math.Max(luma.Length - 2, 0) & ~3;
        Run(Loop.ToPixels, At(luma), At(orange[..count]), At(purple[..count]), At(pixels[..(3 * luma.Length)]), count,
            YCoCg.Luma, YCoCg.Orange, YCoCg.Purple, YCoCg.Green, offset, YCoCg.ProductBits);
        return count;
    }

    /// <summary>The browser's runtime never moves an object that a word on the stack points into, so this needs no pin.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static nint At<T>(ReadOnlySpan<T> values, int index = 0) =>
        (nint)Unsafe.AsPointer(ref Unsafe.Add(ref MemoryMarshal.GetReference(values), index));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static void Run(Loop loop, params ReadOnlySpan<nint> parameters) =>
        ((delegate* unmanaged[SuppressGCTransition]<nint, void>)(_first + (int)loop))(At(parameters));
}
