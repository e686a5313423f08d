using OmegaK.Clustering.Kernels;

namespace OmegaK.Clustering.Reduction;

/// <summary>
/// A symmetric matrix, brought to three diagonals by Householder's reflections. From there all its eigenvalues take quadratic
/// time, and so does each eigenvector, so that only those which are wanted are paid for.
/// </summary>
internal sealed class Tridiagonal
{
    // Beside a largest entry of 1: an entry that rounding could have made, and a square too small to reflect by.
    private const double Rounding = 1e-16, Vanishing = 1e-60;

    private readonly int _size;
    private readonly double _unit;

    // Row i holds, before the diagonal, the normal of the i-th reflection: of length √2, or 0 for none.
    private readonly double[] _rows, _diagonal, _beside;

    /// <param name="matrix">Row by row, largest on the diagonal, as a covariance is. It is kept, and changed.</param>
    public Tridiagonal(double[] matrix, int size)
    {
        (_rows, _size, _diagonal, _beside) = (matrix, size, new double[size], new double[size]);
        _unit = Enumerable.Range(0, size).Max(i => matrix[i * size + i]);
        if (_unit > 0)
            Vectors.Scale(matrix, 1 / _unit);
        double[] scratch = new double[size];
        for (int i = size - 1; i >= 0; i--)
        {
            _diagonal[i] = matrix[i * size + i];
            if (i > 0)
                _beside[i - 1] = Reflect(i, scratch.AsSpan(0, i));
        }
    }

    /// <summary>All the eigenvalues, largest first, and unit eigenvectors for the first <paramref name="count"/>.</summary>
    public (double[] Values, double[][] Vectors) Solve(int count)
    {
        double[] values = [.. _diagonal];
        List<Turn>? turns = count > 0 ? new(_size * _size) : null;
        Diagonalise(values, [.. _beside], turns);
        int[] order = [.. Enumerable.Range(0, _size).OrderByDescending(i => values[i])];
        return (Array.ConvertAll(order, i => values[i] * _unit), turns is null ? [] : Eigenvectors(order[..count], turns));
    }

    /// <summary>The QL method with implicit shifts.</summary>
    private static void Diagonalise(double[] diagonal, double[] beside, List<Turn>? turns)
    {
        for (int first = 0; first < diagonal.Length; first++)
        {
            while (true)
            {
                int last = first;
                while (Math.Abs(beside[last]) > Rounding)
                    last++;
                if (last == first)
                    break;
                Sweep(diagonal, beside, first, last, turns);
            }
        }
    }

    /// <summary>Turns each pair of neighbours from the last up, shifted by the nearer eigenvalue of the first two.</summary>
    private static void Sweep(double[] diagonal, double[] beside, int first, int last, List<Turn>? turns)
    {
        double slope = (diagonal[first + 1] - diagonal[first]) / (2 * beside[first]);
        double shift = diagonal[first] - beside[first] / (slope + Math.CopySign(Math.Sqrt(slope * slope + 1), slope));
        double along = diagonal[last] - shift, cos = 1, sin = 1, moved = 0;
        for (int i = last - 1; i >= first; i--)
        {
            double across = sin * beside[i], kept = cos * beside[i], length = Math.Sqrt(across * across + along * along);
            (cos, sin) = length > 0 ? (along / length, across / length) : (1, 0);
            double lower = diagonal[i + 1] - moved, mixed = (diagonal[i] - lower) * sin + 2 * cos * kept;
            moved = sin * mixed;
            (beside[i + 1], diagonal[i + 1], along) = (length, lower + moved, cos * mixed - kept);
            turns?.Add(new Turn(i, cos, sin));
        }
        (diagonal[first], beside[first], beside[last]) = (diagonal[first] - moved, along, 0);
    }

    /// <summary>Clears a row up to the entry before the diagonal, and returns that entry.</summary>
    private double Reflect(int index, Span<double> image)
    {
        Span<double> normal = _rows.AsSpan(index * _size, index);
        double square = Vectors.Dot(normal, normal), entry = -Math.CopySign(Math.Sqrt(square), normal[^1]);
        if (square < Vanishing)
        {
            normal.Clear();
            return 0;
        }
        double half = square - entry * normal[^1];
        normal[^1] -= entry;
        Vectors.Scale(normal, 1 / Math.Sqrt(half));

        image.Clear();
        for (int i = 0; i < index; i++)
        {
            ReadOnlySpan<double> row = _rows.AsSpan(i * _size, i + 1);
            image[i] += Vectors.Dot(row, normal[..(i + 1)]);
            Vectors.AddScaled(row[..i], normal[i], image[..i]);
        }
        Vectors.AddScaled(normal, -Vectors.Dot(normal, image) / 2, image);
        for (int i = 0; i < index; i++)
        {
            Span<double> row = _rows.AsSpan(i * _size, i + 1);
            Vectors.AddScaled(image[..(i + 1)], -normal[i], row);
            Vectors.AddScaled(normal[..(i + 1)], -image[i], row);
        }
        return entry;
    }

    /// <summary>Takes unit vectors back through the turns, side by side, and then through the reflections.</summary>
    private double[][] Eigenvectors(int[] wanted, List<Turn> turns)
    {
        int width = Products.Padded<double>(wanted.Length);
        double[] block = new double[_size * width];
        for (int j = 0; j < wanted.Length; j++)
            block[wanted[j] * width + j] = 1;
        for (int i = turns.Count - 1; i >= 0; i--)
            Vectors.Turn(block.AsSpan(turns[i].Row * width, 2 * width), turns[i].Cos, turns[i].Sin);

        double[][] vectors = new double[wanted.Length][];
        for (int j = 0; j < wanted.Length; j++)
        {
            double[] vector = vectors[j] = new double[_size];
            for (int i = 0; i < _size; i++)
                vector[i] = block[i * width + j];
            for (int i = 1; i < _size; i++)
            {
                ReadOnlySpan<double> normal = _rows.AsSpan(i * _size, i);
                Vectors.AddScaled(normal, -Vectors.Dot(normal, vector.AsSpan(0, i)), vector.AsSpan(0, i));
            }
        }
        return vectors;
    }

    private readonly record struct Turn(int Row, double Cos, double Sin);
}
