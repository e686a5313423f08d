using System.Numerics;
using System.Runtime.CompilerServices;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossless;

/// <summary>A spread on a scale of four levels an octave, and what is expected of a sample at each before any is seen.</summary>
internal static class SpreadLevel
{
    /// <summary>From a sixteenth of a sample value up to 2^16.</summary>
    public const int Count = 80;

    /// <summary>A prediction's place within its bin is told to an eighth.</summary>
    public const int FractionBits = 3;

    /// <summary>The symbol of the bin that holds the prediction, rounded down.</summary>
    public const int CentreSymbol = SoftmaxKernel.Symbols / 2 - 1;

    private const int Fractions = 1 << FractionBits;
    private const int MinSpread = 1 << (Surroundings.SpreadBits - 4);

    /// <summary>A row of logits for each level and fraction.</summary>
    public static readonly int[] Prior = [.. Enumerable.Range(0, Count * Fractions * SoftmaxKernel.Symbols).Select(PriorLogit)];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Of(int spread)
    {
        spread = Branchless.Clamp(spread - MinSpread, (MinSpread << (Count / 4)) - 1 - MinSpread) + MinSpread;
        int octave = BitOperations.Log2((uint)spread);
        return 4 * (octave - 5) + (spread >> (octave - 2));
    }

    /// <summary>
    /// A bin holds two to this power of values, so that the spread is under three bins and few samples miss all.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int BinBits(int level) => Branchless.Clamp(level - 18, Count) >> 2;

    // Student's t with 8 degrees of freedom. The outer symbols also stand for all beyond them.
    private static int PriorLogit(int index)
    {
        (int row, int symbol) = Math.DivRem(index, SoftmaxKernel.Symbols);
        (int level, int fraction) = Math.DivRem(row, Fractions);
        int sixteenths = 16 * (symbol - CentreSymbol) - 2 * fraction - 1;
        int spread = (9 + 2 * (level % 4)) << (level / 4 - BinBits(level));
        int tail = symbol is 0 or SoftmaxKernel.Symbols - 1 ? Log2(256 + spread) - Log2(256) : 0;
        return tail - 9 * Log2(5 * spread * spread + 32 * sixteenths * sixteenths) / 2;
    }

    // Exact at powers of two, and straight between them.
    private static int Log2(int value)
    {
        int whole = int.Log2(value);
        return ((whole - 1) << SoftmaxKernel.FractionBits) + (int)(((long)value << SoftmaxKernel.FractionBits) >> whole);
    }
}
