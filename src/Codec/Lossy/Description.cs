using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>A square's surroundings as the perceptron's inputs, in 256ths and in the square's pose.</summary>
internal sealed class Description
{
    public const int Length = Border.Length + 2 * SideLength + 14;

    /// <summary>
    /// The inputs from one side's cells: a signature, the bands, two slopes, a size, a reach, and the activity beyond.
    /// </summary>
    public const int SideLength = FlatFamily.SignatureLength + Bands.Count + 5;

    private const int One = Perceptron.One;

    // The luma of black is 222 below zero, and a little more keeps the hue of near-black colours in bounds.
    private const int Brightness = 256 << YCoCg.FractionBits;

    private readonly short[] _inputs = new short[Length];
    private readonly int[] _signatures = new int[2];

    public ReadOnlySpan<short> Inputs => _inputs;

    /// <summary>The mean size of the border's values, plus a little of the step. The inputs are relative to it.</summary>
    public int Amplitude { get; private set; }

    /// <summary>Which signature each side used, or -1.</summary>
    public ReadOnlySpan<int> Signatures => _signatures;

    public void Write(Codebook codebook, Tile tile, Square square, Border border, int logStep)
    {
        int step = Fixed.Exp2(logStep) >> (StepMap.FractionBits + square.Scale);
        Amplitude = BorderKernel.SumOfSizes(border.Values) / Border.Length + step / 16 + 1;

        // Three quarters of the ratio leaves the inputs with a mean square near one.
        Span<short> inputs = _inputs;
        BorderKernel.Scale(border.Values, (3 * One << 14) / Amplitude, inputs);
        for (int side = 0; side < 2; side++)
        {
            Span<short> part = inputs.Slice(Border.Length + side * SideLength, SideLength);
            _signatures[side] = WriteSide(codebook, tile, square, border, logStep, border.Transposed == (side == 0), part);
        }

        Span<short> rest = inputs[(Border.Length + 2 * SideLength)..];
        rest[0] = (short)((Fixed.Log2(Amplitude) - Fixed.Log2(step / 16 + 1)) / 2 - One);
        WriteColour(border, step, rest[1..]);
        rest[7] = (short)(border.Sign * One / 2);
        rest[8] = (short)(border.Transposed ? One / 2 : -One / 2);
        rest[9] = (short)(Math.Clamp(logStep - 13 * Fixed.Octave, -3 * One, 3 * One) / 2);
        rest[10] = (short)(codebook.Header.Emphasis.LumaTilt * One / 8);
        rest[11] = (short)((codebook.Header.Emphasis.PurpleStep - Emphasis.LumaStep) * One / 8);
        rest[12] = (short)(codebook.IsGrey ? One : 0);
        rest[13] = (short)(codebook.Header.PlainOnly ? One : 0);
    }

    /// <summary>The slope of chroma on luma, in 256ths, from their summed products.</summary>
    public static short Slope(long crossed, long squared) => (short)Math.Clamp(crossed * One / squared, -One, One);

    private static void WriteColour(Border border, int step, Span<short> inputs)
    {
        long squared = (long)step * step / 8 + 1, orange = 0, purple = 0;
        for (int start = 0; start < Border.Length; start += Border.SideLength)
        {
            ReadOnlySpan<short> side = border.Values.Slice(start, Border.SideLength);
            for (int i = 0; i < Border.ChromaLength; i++)
            {
                int luma = Border.LumaBeside(side, i);
                squared += luma * luma;
                orange += luma * side[Border.ChromaStart + i];
                purple += luma * side[Border.ChromaStart + Border.ChromaLength + i];
            }
        }

        ReadOnlySpan<int> means = border.Means;
        inputs[0] = (short)(2 * Slope(orange, squared));
        inputs[1] = (short)(2 * Slope(purple, squared));
        inputs[2] = (short)(2 * Slope(means[1], means[0] + Brightness));
        inputs[3] = (short)(2 * Slope(means[2], means[0] + Brightness));
        inputs[4] = (short)(means[0] >> 4);
        inputs[5] = (short)(border.Sign * inputs[4]);
    }

    /// <returns>The signature that was used, or -1.</returns>
    private static int WriteSide(
        Codebook codebook, Tile tile, Square square, Border border, int logStep, bool left, Span<short> inputs)
    {
        inputs.Clear();
        Span<short> rest = inputs[(FlatFamily.SignatureLength + Bands.Count)..];
        int reach = left ? border.LeftReach : border.TopReach;
        rest[3] = (short)(reach == 0 ? -2 * One : reach > square.Side ? One : 0);
        if (reach == 0)
            return -1;

        Bands sums = default;
        int orange = 0, purple = 0, scales = 0, step = Fixed.Exp2(logStep) >> StepMap.FractionBits;
        for (int position = 0; position < square.Side; position += Square.MinSide)
        {
            ref readonly Cell cell = ref Beside(tile, square, left, Math.Min(position, reach - 1));
            for (int band = 0; band < Bands.Count; band++)
                sums[band] += cell.Activity[band];
            (orange, purple, scales) = (orange + cell.OrangeSlope, purple + cell.PurpleSlope, scales + cell.Scale);
        }

        for (int band = 0; band < Bands.Count; band++)
        {
            inputs[FlatFamily.SignatureLength + band] =
                Activity(sums[border.Transposed ? Bands.Transpose(band) : band] >> square.Scale, step);
        }

        rest[0] = (short)(2 * orange >> square.Scale);
        rest[1] = (short)(2 * purple >> square.Scale);
        rest[2] = (short)((scales * One >> square.Scale) - square.Scale * One);
        int beyond = 0;
        foreach (int activity in Beside(tile, square, left, Math.Min(square.Side, reach - 1)).Activity)
            beyond += activity;
        rest[4] = Activity(beyond / 4, step);
        return WriteSignature(codebook, Beside(tile, square, left, 0), square.Scale, border.Transposed, inputs);
    }

    private static int WriteSignature(Codebook codebook, in Cell cell, int scale, bool transposed, Span<short> inputs)
    {
        FlatFamily[] families = codebook.Dictionary.Families;
        if (cell.Label >= codebook.StoredFlats(cell.Scale))
            return -1;
        int index = 2 * (families[cell.Scale].FirstFlat + cell.Label) + (cell.Transposed == transposed ? 0 : 1);
        ReadOnlySpan<sbyte> signature =
            families[scale].Signatures.Span.Slice(index * FlatFamily.SignatureLength, FlatFamily.SignatureLength);
        for (int i = 0; i < signature.Length; i++)
            inputs[i] = (short)(signature[i] * (One / FlatFamily.SignatureOne));
        return index;
    }

    private static ref readonly Cell Beside(Tile tile, Square square, bool left, int position) =>
        ref left ? ref tile.CellAt(square.X - 1, square.Y + position) : ref tile.CellAt(square.X + position, square.Y - 1);

    private static short Activity(int sum, int step) => (short)((Fixed.Log2(step + 4L * sum) - Fixed.Log2(step)) >> 1);
}
