using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Search;

/// <summary>
/// How much error each 8×8 cell of a tile hides, as the octaves by which its step could rise. The steps follow it for each 32×32
/// square, and what is left over weighs each block's distortion. Sizes are in 8-bit values of luma.
/// </summary>
internal sealed class Masking
{
    // A cell's step grows with its own grain, and with the contrast around it, to these powers.
    private const float GrainPower = 0.15f, ContrastPower = 0.14f;

    // Added to each, so that a smooth cell's step does not go to zero.
    private const float LeastGrain = 1, LeastContrast = 4;

    // The sums at which a cell gets the file's own step.
    private const float TypicalGrain = 8, TypicalContrast = 16;

    // The share of a block's leftover octaves that its distortion is weighed by.
    private const float WeightShare = 0.8f;

    // A square keeps its predicted notch, which is cheaper to code, when it wants one no farther off than this.
    private const float Tolerance = 0.8f;

    private readonly int _columns, _rows;
    private readonly float[] _octaves;

    public Masking(Planes source)
    {
        (_columns, _rows) = (CellsIn(source.Width), CellsIn(source.Height));
        var cells = new CellMoments[_columns * _rows];
        for (int i = 0; i < cells.Length; i++)
            cells[i] = CellMoments.Of(source[0][((i / _columns * source.Stride + i % _columns) * Square.MinSide)..], source.Stride);
        _octaves = new float[cells.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            float grain = Deviation(cells[i].Mean, cells[i].MeanSquare), contrast = Contrast(cells, i % _columns, i / _columns);
            _octaves[i] = GrainPower * MathF.Log2((grain + LeastGrain) / TypicalGrain)
                + ContrastPower * MathF.Log2((contrast + LeastContrast) / TypicalContrast);
        }
    }

    public void Fill(StepMap steps)
    {
        for (int row = 0; row < steps.Rows; row++)
        {
            for (int column = 0; column < steps.Columns; column++)
            {
                float wanted = Octaves(new(column * StepMap.Side, row * StepMap.Side, StepMap.Scale)) * Fixed.Octave / StepMap.Notch;
                int predicted = steps.Predict(column, row);
                steps[column, row] = Math.Abs(wanted - predicted) < Tolerance ? predicted : (int)MathF.Round(wanted);
            }
        }
    }

    /// <summary>What a square's distortion counts for, when the logarithm of its step is so far above the file's.</summary>
    public float Weight(Square square, int rise) => float.Exp2(2 * WeightShare * ((float)rise / Fixed.Octave - Octaves(square)));

    private static int CellsIn(int samples) => (samples + Square.MinSide - 1) / Square.MinSide;

    private static float Deviation(float mean, float meanSquare) =>
        MathF.Sqrt(Math.Max(meanSquare - mean * mean, 0)) / (1 << Planes.FractionBits);

    /// <summary>The mean over the cells, of logarithms, so that one edge does not hide a smooth area beside it.</summary>
    private float Octaves(Square square)
    {
        int left = square.X / Square.MinSide, top = square.Y / Square.MinSide;
        int columns = Math.Min(square.Cells, _columns - left), rows = Math.Min(square.Cells, _rows - top);
        float sum = 0;
        for (int row = top; row < top + rows; row++)
        {
            foreach (float octaves in _octaves.AsSpan(row * _columns + left, columns))
                sum += octaves;
        }

        return sum / (columns * rows);
    }

    /// <summary>The deviation of the picture at a quarter of its resolution, over a cell and the eight around it.</summary>
    private float Contrast(CellMoments[] cells, int column, int row)
    {
        float sum = 0, squares = 0, total = 0;
        for (int y = Math.Max(row - 1, 0); y <= Math.Min(row + 1, _rows - 1); y++)
        {
            for (int x = Math.Max(column - 1, 0); x <= Math.Min(column + 1, _columns - 1); x++)
            {
                (CellMoments cell, int weight) = (cells[y * _columns + x], (y == row ? 2 : 1) * (x == column ? 2 : 1));
                (sum, squares, total) = (sum + weight * cell.Mean, squares + weight * cell.CoarseMeanSquare, total + weight);
            }
        }

        return Deviation(sum / total, squares / total);
    }
}
