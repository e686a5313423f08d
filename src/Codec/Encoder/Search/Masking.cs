using OmegaK.Codec.Encoder.Kernels;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>
/// How much error each 8×8 cell of a tile hides, as the octaves by which its step could rise. The steps follow it for each 32×32
/// square, and what is left over weighs each block's distortion. Sizes are in 8-bit values of luma.
/// </summary>
internal sealed class Masking
{
    // A cell's step grows with the deviation of its samples, with that of its four quarters, and with that of the quarters of the
    // nine cells around it, to these powers. Higher ones raise SSIMULACRA 2 a little more, but at Butteraugli's expense.
    private const float DetailPower = 0.15f, ContrastPower = 0.15f, WidePower = 0.14f;

    // Added to each, so that a smooth cell's step does not go to zero.
    private const float LeastDetail = 3, LeastContrast = 4, LeastWide = 10;

    // The sums at which a cell gets the file's own step.
    private const float TypicalDetail = 10, TypicalContrast = 10, TypicalWide = 32;

    // The share of a block's leftover octaves that its distortion is weighed by.
    private const float WeightShare = 0.8f;

    // A square keeps its predicted notch, which is cheaper to code, when it wants one no farther off than this.
    private const float Tolerance = 0.8f;

    private readonly int _columns, _rows;
    private readonly float[] _octaves;

    /// <param name="gain">As in <see cref="SearchSettings.Gain"/>.</param>
    /// <param name="rise">As in <see cref="SearchSettings.Rise"/>.</param>
    public Masking(Planes source, float gain = 1, float rise = 0)
    {
        (_columns, _rows) = (Square.CellsIn(source.Width), Square.CellsIn(source.Height));
        _octaves = new float[_columns * _rows];
        var cells = new CellMoments[_octaves.Length];
        for (int i = 0; i < cells.Length; i++)
        {
            int corner = (i / _columns * source.Stride + i % _columns) * Square.MinSide;
            cells[i] = CellMoments.Of(source[0][corner..], source.Stride);
        }

        for (int i = 0; i < cells.Length; i++)
        {
            float detail = gain * Deviation(cells[i].Mean, cells[i].MeanSquare);
            float contrast = gain * Deviation(cells[i].Mean, cells[i].CoarseMeanSquare);
            float wide = gain * WideDeviation(cells, i % _columns, i / _columns);
            _octaves[i] = rise + DetailPower * MathF.Log2((detail + LeastDetail) / TypicalDetail)
                + ContrastPower * MathF.Log2((contrast + LeastContrast) / TypicalContrast)
                + WidePower * MathF.Log2((wide + LeastWide) / TypicalWide);
        }
    }

    public void Fill(StepMap steps)
    {
        for (int row = 0; row < steps.Rows; row++)
        {
            for (int column = 0; column < steps.Columns; column++)
            {
                float wanted =
                    Octaves(new(column * StepMap.Side, row * StepMap.Side, StepMap.Scale)) * Fixed.Octave / StepMap.Notch;
                int predicted = steps.Predict(column, row);
                steps[column, row] = Math.Abs(wanted - predicted) < Tolerance ? predicted : (int)MathF.Round(wanted);
            }
        }
    }

    /// <summary>What a square's distortion counts for, when the logarithm of its step is so far above the file's.</summary>
    public float Weight(Square square, int rise) => float.Exp2(2 * WeightShare * ((float)rise / Fixed.Octave - Octaves(square)));

    private static float Deviation(float mean, float meanSquare) =>
        MathF.Sqrt(Math.Max(meanSquare - mean * mean, 0)) / (1 << YCoCg.FractionBits);

    private float WideDeviation(CellMoments[] cells, int column, int row)
    {
        float sum = 0, squares = 0;
        for (int i = 0; i < 9; i++)
        {
            CellMoments cell =
                cells[Math.Clamp(row + i / 3 - 1, 0, _rows - 1) * _columns + Math.Clamp(column + i % 3 - 1, 0, _columns - 1)];
            (sum, squares) = (sum + cell.Mean, squares + cell.CoarseMeanSquare);
        }

        return Deviation(sum / 9, squares / 9);
    }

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
}
