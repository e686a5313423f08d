using System.Drawing;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>Luma and two chroma planes of <see cref="YCoCg"/>, padded to whole root squares.</summary>
internal sealed class Planes
{
    public const int Count = 3;

    private readonly short[] _samples;

    /// <param name="spent">Planes that are no longer used. Their memory is cleared and taken over, if it is enough.</param>
    public Planes(int width, int height, Planes? spent = null, Loan? loan = null)
    {
        Width = width;
        Height = height;
        (Stride, Rows) = Padded(width, height);
        _samples = Loan.Zeros(loan, Count * Stride * Rows, spent?._samples);
    }

    public int Width { get; }

    public int Height { get; }

    public int Stride { get; }

    /// <summary>The height with its padding.</summary>
    public int Rows { get; }

    public Span<short> this[int plane] => _samples.AsSpan(plane * Stride * Rows, Stride * Rows);

    public static long Bytes(Size size)
    {
        (int stride, int rows) = Padded(size.Width, size.Height);
        return (long)Count * stride * rows * sizeof(short);
    }

    public Span<short> Row(int plane, int y) => _samples.AsSpan((plane * Rows + y) * Stride, Stride);

    /// <summary>Fills the padding with copies of the last column and row.</summary>
    public void ExtendEdges()
    {
        for (int plane = 0; plane < Count; plane++)
        {
            for (int y = 0; y < Height; y++)
                Row(plane, y)[Width..].Fill(Row(plane, y)[Width - 1]);
            for (int y = Height; y < Rows; y++)
                Row(plane, Height - 1).CopyTo(Row(plane, y));
        }
    }

    // The extra samples keep a column's rows out of the same cache set.
    private static (int Stride, int Rows) Padded(int width, int height) =>
        (Fixed.RoundUp(width, Square.MaxSide) + 32, Fixed.RoundUp(height, Square.MaxSide));
}
