using System.Runtime.CompilerServices;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>What is known of a sample before it is coded.</summary>
/// <param name="Cell">Its place on the canvas.</param>
/// <param name="Prediction">Its predictor's result.</param>
/// <param name="Spread">The expected size of that result's error.</param>
/// <param name="Label">Its block's label.</param>
internal readonly record struct Expectation(int Cell, int Prediction, int Spread, int Label);

/// <summary>
/// Codes one channel's samples as one of sixteen bins around their prediction. Each of several contexts picks a row of
/// logits, the rows' sum gives the bins' probabilities, and every row learns from the outcome.
/// </summary>
internal sealed class SampleCoder(Surroundings around, int channel, int bitDepth, Loan? loan)
{
    private const int Symbols = SoftmaxKernel.Symbols;
    private const int Contexts = 7;

    // Room for the largest table: that of each miss, fraction and octave.
    private const int TableSize = 16 * 8 * Octaves * Symbols;

    // The other contexts tell spreads apart only by the octave, up to those that need wider bins.
    private const int Octaves = 6;

    // The learning rate falls from the sum of these to the first, and is half way after so many samples.
    private const int FinalRate = 32;
    private const int ExtraRate = 320;
    private const int HalfwaySamples = 8192;

    private readonly ArraySegment<int> _logits = FirstLogits(loan);
    private readonly BinRemainder _remainder = new(Symbols, bitDepth);
    private int _count;
    private int _rate;

    /// <summary>Codes a sample. <paramref name="miss"/> brings the error of the channel before, and takes this one's.</summary>
    [SkipLocalsInit]
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int Code<TCoder>(ref TCoder coder, int value, in Expectation expected, ref int miss)
        where TCoder : struct, ISymbolCoder
    {
        int level = SpreadLevel.Of(expected.Spread), binBits = SpreadLevel.BinBits(level);
        int middle = ((1 << binBits) - 1) << (Predictors.FractionBits - 1);
        int eighths = (expected.Prediction - middle) >> (Predictors.FractionBits - SpreadLevel.FractionBits + binBits);
        int first = (eighths >> SpreadLevel.FractionBits) - SpreadLevel.CentreSymbol;

        Span<int> logits = _logits;
        Unsafe.SkipInit(out Row rows);
        Unsafe.SkipInit(out Row shares);
        Unsafe.SkipInit(out Row bounds);
        PickRows(expected, level, binBits, eighths, miss, rows);
        SoftmaxKernel.Shares(logits, rows[..Contexts], shares, bounds);
        int symbol = coder.Symbol(bounds, Branchless.Clamp((value >> binBits) - first, Symbols - 1));
        value = binBits == 0 && symbol is > 0 and < Symbols - 1
            ? first + symbol
            : _remainder.Code(ref coder, value, symbol, first + symbol, binBits, level);
        if (value >> bitDepth != 0)
            throw BinRemainder.OutOfRange();

        // The next sample waits for these two stores, so they go before the many stores of learning.
        around.RecordSample(expected.Cell, value);
        around.RecordError(expected.Cell, value, expected.Prediction);
        miss = Branchless.Clamp((((first + symbol) << SpreadLevel.FractionBits) - eighths + 15) >> 1, 15);
        if (_count++ % 256 == 0)
            _rate = FinalRate + ExtraRate * HalfwaySamples / (HalfwaySamples + _count);
        SoftmaxKernel.Learn(logits, rows[..Contexts], shares, symbol, _rate);
        return value;
    }

    private static ArraySegment<int> FirstLogits(Loan? loan)
    {
        ArraySegment<int> logits = CacheLines.Borrow<int>(loan, Contexts * TableSize);
        SpreadLevel.Prior.CopyTo(logits.AsSpan());
        return logits;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void PickRows(in Expectation expected, int level, int binBits, int eighths, int miss, Span<int> rows)
    {
        Canvas samples = around.Samples;
        short[] cells = samples.Cells;
        int cell = expected.Cell, step = samples.Channels, west = cell - step, north = cell - samples.Stride;
        int w = cells[west], n = cells[north], nw = cells[north - step], ne = cells[north + step], third, fourth;
        if (channel == 0)
        {
            (third, fourth) = (w + n - nw, 2 * n - cells[north - samples.Stride]);
        }
        else
        {
            // A neighbour's guess is its sample plus the change in an earlier channel from there to here.
            int before = cells[cell - 1], leading = cells[cell - channel];
            (third, fourth) = channel == 1 ? (w, n) : (w + before - cells[west - 1], n + before - cells[north - 1]);
            w += leading - cells[west - channel];
            n += leading - cells[north - channel];
            nw += leading - cells[north - step - channel];
            ne += leading - cells[north + step - channel];
        }

        int centre = eighths >> SpreadLevel.FractionBits, fraction = eighths & 7;
        int origin = ((centre - 3) << binBits) - Surroundings.Middle;
        int octave = Branchless.Clamp((level - 6) >> 2, Octaves - 1);
        rows[0] = (level * 8 + fraction) * Symbols;
        rows[1] = Start(1, Places(w - origin, n - origin, binBits), octave);
        rows[2] = Start(2, Places(nw - origin, ne - origin, binBits), octave);
        rows[3] = Start(3, Places(third - origin, fourth - origin, binBits), octave);
        rows[4] = Start(4, expected.Label, octave);
        rows[5] = Start(5, miss * 8 + fraction, octave);

        // These rows overlap, so that each bin has one logit wherever the prediction falls: it learns the histogram.
        rows[6] = 6 * TableSize + binBits * 512 + ((centre + 1) & 255);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Start(int table, int context, int octave) => table * TableSize + (context * Octaves + octave) * Symbols;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Places(int a, int b, int binBits) =>
        Branchless.Clamp(a >> binBits, 7) * 8 + Branchless.Clamp(b >> binBits, 7);

    [InlineArray(Symbols)]
    private struct Row
    {
        private int _first;
    }
}
