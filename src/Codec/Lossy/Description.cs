using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy;

/// <summary>A square's surroundings as the perceptron's inputs, in 256ths and in the square's pose.</summary>
internal sealed class Description
{
    /// <summary>
    /// The border's values, the inputs from each of its two sides, those of the whole square, and its outskirts.
    /// </summary>
    public const int Length = Border.Length + 2 * SideLength + Whole.Count + Outskirts.Length;

    public const int SideLength = Side.Count;

    private const int One = Perceptron.One;

    // The luma of black is 222 below zero, and a little more keeps the hue of near-black colours in bounds.
    private const int Brightness = 256 << YCoCg.FractionBits;

    // A step of 16 values of 8 bits, in the middle of the range.
    private const int MiddleLogStep = (StepMap.MinLogStep + StepMap.MaxLogStep) / 2;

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

        Span<short> whole = inputs[(Border.Length + 2 * SideLength)..];
        whole[Whole.Amplitude] = (short)((Fixed.Log2(Amplitude) - Fixed.Log2(step / 16 + 1)) / 2 - One);
        WriteColour(border, step, whole);
        whole[Whole.Sign] = (short)(border.Sign * One / 2);
        whole[Whole.Transposed] = (short)(border.Transposed ? One / 2 : -One / 2);
        whole[Whole.Step] = (short)(Math.Clamp(logStep - MiddleLogStep, -3 * One, 3 * One) / 2);
        whole[Whole.LumaTilt] = (short)(codebook.Header.Emphasis.LumaTilt * One / 8);
        whole[Whole.ChromaStep] = (short)((codebook.Header.Emphasis.PurpleStep - Emphasis.LumaStep) * One / 8);
        whole[Whole.IsGrey] = (short)(codebook.IsGrey ? One : 0);
        whole[Whole.PlainOnly] = (short)(codebook.Header.PlainOnly ? One : 0);
        if (codebook.Version > 1)
            Outskirts.Write(tile, square, border, Fixed.Exp2(logStep) >> StepMap.FractionBits, whole[Whole.Count..]);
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
        inputs[Whole.OrangeSlope] = (short)(2 * Slope(orange, squared));
        inputs[Whole.PurpleSlope] = (short)(2 * Slope(purple, squared));
        inputs[Whole.OrangeHue] = (short)(2 * Slope(means[1], means[0] + Brightness));
        inputs[Whole.PurpleHue] = (short)(2 * Slope(means[2], means[0] + Brightness));
        inputs[Whole.Luma] = (short)(means[0] >> 4);
        inputs[Whole.SignedLuma] = (short)(border.Sign * inputs[Whole.Luma]);
    }

    /// <returns>The signature that was used, or -1.</returns>
    private static int WriteSide(
        Codebook codebook, Tile tile, Square square, Border border, int logStep, bool left, Span<short> inputs)
    {
        inputs.Clear();
        int reach = left ? border.LeftReach : border.TopReach;
        inputs[Side.Reach] = (short)(reach == 0 ? -2 * One : reach > square.Side ? One : 0);
        if (reach == 0)
            return -1;

        Bands sums = default;
        int orange = 0, purple = 0, scales = 0, step = Fixed.Exp2(logStep) >> StepMap.FractionBits;
        for (int position = 0; position < square.Side; position += Square.MinSide)
        {
            ref readonly Cell cell = ref Beside(tile, square, left, Math.Min(position, reach - 1));
            BandKernel.Add(sums, cell.Activity);
            (orange, purple, scales) = (orange + cell.OrangeSlope, purple + cell.PurpleSlope, scales + cell.Scale);
        }

        BandKernel.Activities(sums, square.Scale, step, border.Transposed, inputs[Side.FirstBand..]);
        inputs[Side.OrangeSlope] = (short)(2 * orange >> square.Scale);
        inputs[Side.PurpleSlope] = (short)(2 * purple >> square.Scale);
        inputs[Side.RelativeScale] = (short)((scales * One >> square.Scale) - square.Scale * One);
        int beyond = 0;
        foreach (int activity in Beside(tile, square, left, Math.Min(square.Side, reach - 1)).Activity)
            beyond += activity;
        inputs[Side.ActivityBeyond] = BandKernel.Activity(beyond / 4, step);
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

    /// <summary>The places of the inputs from the cells along one side. They start with the first cell's signature.</summary>
    private static class Side
    {
        /// <summary>The cells' mean activity in each band.</summary>
        public const int FirstBand = FlatFamily.SignatureLength;

        /// <summary>How the cells' chroma follows their luma, and how much larger their blocks are than this square.</summary>
        public const int OrangeSlope = FirstBand + Bands.Count, PurpleSlope = OrangeSlope + 1, RelativeScale = PurpleSlope + 1;

        /// <summary>Whether the side is missing, ends with the square or goes on, and the activity where it does.</summary>
        public const int Reach = RelativeScale + 1, ActivityBeyond = Reach + 1;

        public const int Count = ActivityBeyond + 1;
    }

    /// <summary>The places of the inputs that belong to neither side.</summary>
    private static class Whole
    {
        /// <summary>The logarithm of the amplitude, in steps.</summary>
        public const int Amplitude = 0;

        /// <summary>How chroma follows luma along the border, and the same for the border's means, measured from black.</summary>
        public const int OrangeSlope = 1, PurpleSlope = 2, OrangeHue = 3, PurpleHue = 4;

        /// <summary>The border's mean luma, as it is and in the pose, and then the pose itself.</summary>
        public const int Luma = 5, SignedLuma = 6, Sign = 7, Transposed = 8;

        /// <summary>The square's step, and the file's settings.</summary>
        public const int Step = 9, LumaTilt = 10, ChromaStep = 11, IsGrey = 12, PlainOnly = 13;

        public const int Count = PlainOnly + 1;
    }
}
