namespace OmegaK.Codec.Lossy.Search;

/// <summary>Chooses each square's step from how much error its texture hides.</summary>
internal static class Masking
{
    // A square's step grows with its activity to this power.
    private const float Strength = 0.3f;

    // The activity, in 8-bit values of luma, at which a square gets the file's own step, and the least that any square counts as.
    private const float TypicalActivity = 8, LeastActivity = 1;

    // A square keeps its predicted notch, which is cheaper to code, when it wants one no farther off than this.
    private const float Tolerance = 0.8f;

    public static void Fill(StepMap steps, Planes source)
    {
        for (int row = 0; row < steps.Rows; row++)
        {
            for (int column = 0; column < steps.Columns; column++)
            {
                float wanted = Strength * LogActivity(source, column * StepMap.Side, row * StepMap.Side) * Fixed.Octave / StepMap.Notch;
                int predicted = steps.Predict(column, row);
                steps[column, row] = Math.Abs(wanted - predicted) < Tolerance ? predicted : (int)MathF.Round(wanted);
            }
        }
    }

    /// <summary>The mean over the square's cells of the logarithm, so that one edge does not hide a smooth area beside it.</summary>
    private static float LogActivity(Planes source, int left, int top)
    {
        float sum = 0;
        int cells = 0;
        for (int y = top; y < Math.Min(top + StepMap.Side, source.Height); y += Square.MinSide)
        {
            for (int x = left; x < Math.Min(left + StepMap.Side, source.Width); x += Square.MinSide, cells++)
                sum += MathF.Log2((Deviation(source, x, y) + LeastActivity) / TypicalActivity);
        }

        return sum / cells;
    }

    private static float Deviation(Planes source, int left, int top)
    {
        const int Area = Square.MinSide * Square.MinSide;
        long sum = 0, squares = 0;
        for (int y = top; y < top + Square.MinSide; y++)
        {
            foreach (short sample in source.Row(0, y).Slice(left, Square.MinSide))
                (sum, squares) = (sum + sample, squares + sample * sample);
        }

        return MathF.Sqrt(squares * Area - sum * sum) / (Area << Planes.FractionBits);
    }
}
