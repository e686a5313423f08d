using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>The quantiser's step in each 32×32 square of a tile, as notches up or down from the file's step.</summary>
internal sealed class StepMap(int width, int height, int baseLogStep)
{
    public const int Scale = 2, Side = Square.MinSide << Scale;
    public const int Notch = Fixed.Octave / 4;
    public const int MaxNotches = 16;

    /// <summary>A step has this many more fraction bits than a sample.</summary>
    public const int FractionBits = 4;

    /// <summary>Steps run from a quarter of an 8-bit value, where the planes' own precision ends, to 1024.</summary>
    public const int MinLogStep = 7 * Fixed.Octave, MaxLogStep = 19 * Fixed.Octave;

    private readonly sbyte[] _notches = new sbyte[Count(width) * Count(height)];

    public int Width => width;

    public int Height => height;

    public int Columns { get; } = Count(width);

    public int Rows { get; } = Count(height);

    public int this[int column, int row]
    {
        get => _notches[Math.Min(row, Rows - 1) * Columns + Math.Min(column, Columns - 1)];
        set => _notches[row * Columns + column] = (sbyte)Math.Clamp(value, -MaxNotches, MaxNotches);
    }

    /// <summary>A 64×64 square takes the mean of its four.</summary>
    public int LogStep(Square square)
    {
        if (square.Side <= Side)
            return LogStepAt(square.X, square.Y);
        int column = square.X / Side, row = square.Y / Side;
        int sum = this[column, row] + this[column + 1, row] + this[column, row + 1] + this[column + 1, row + 1];
        return Math.Clamp(baseLogStep + sum * (Notch / 4), MinLogStep, MaxLogStep);
    }

    /// <summary>That of a cell.</summary>
    public int LogStepAt(int x, int y) => Math.Clamp(baseLogStep + this[x / Side, y / Side] * Notch, MinLogStep, MaxLogStep);

    /// <summary>What a square's notches are coded against: the mean of those to its left and above, rounded up.</summary>
    public int Predict(int column, int row) => (Left(column, row) + Above(column, row) + 1) >> 1;

    public void Code<TCoder>(ref TCoder coder) where TCoder : struct, ISymbolCoder
    {
        AdaptiveNumber[] byDisagreement = [new(), new(), new()];
        for (int row = 0; row < Rows; row++)
        {
            for (int column = 0; column < Columns; column++)
            {
                AdaptiveNumber changes = byDisagreement[Math.Min(Math.Abs(Left(column, row) - Above(column, row)), 2)];
                int predicted = Predict(column, row);
                this[column, row] = predicted + changes.CodeSigned(ref coder, this[column, row] - predicted);
            }
        }
    }

    private static int Count(int samples) => (samples + Side - 1) / Side;

    private int Left(int column, int row) => column > 0 ? this[column - 1, row] : row > 0 ? this[column, row - 1] : 0;

    private int Above(int column, int row) => row > 0 ? this[column, row - 1] : Left(column, row);
}
