using System.Runtime.CompilerServices;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Encoder.Kernels;

/// <summary>
/// What levels and flags cost under the dictionary's probabilities, packed so that the trellis needs one look-up for each.
/// </summary>
internal sealed class LevelCosts
{
    public const int UnitsPerBit = 16;

    /// <summary>Larger levels are priced as the last of these.</summary>
    public const int Sizes = 64;

    private static readonly ConditionalWeakTable<DictionaryContent, LevelCosts> Made = [];

    private readonly float[] _bits = new float[2 * LevelTables.Length];

    private LevelCosts(ReadOnlySpan<ushort> zeroShares)
    {
        for (int i = 0; i < zeroShares.Length; i++)
        {
            int zero = new AdaptiveBit(zeroShares[i], 0).ZeroShare;
            _bits[2 * i] = Probability.Bits - MathF.Log2(zero);
            _bits[2 * i + 1] = Probability.Bits - MathF.Log2(Probability.One - zero);
        }

        for (int context = 0; context < LevelState.Contexts; context++)
        {
            int small = 2 * LevelTables.More(1, context), large = 2 * LevelTables.More(2, context);
            Flags[context] = Pack(_bits[small], 8) | (Pack(_bits[small + 1], 8) << 8)
                | (Pack(_bits[large], 8) << 16) | (Pack(_bits[large + 1], 8) << 24);
            PriceLevels(0, context);
            PriceLevels(1, context);
        }
    }

    /// <summary>By the state's parity, context and level: 10 bits each for zero, that level, and the next.</summary>
    public int[] Levels { get; } = new int[2 * LevelState.Contexts * Sizes];

    /// <summary>
    /// By context: a byte each for ending and going on after a level of one, then the same after a larger level.
    /// </summary>
    public int[] Flags { get; } = new int[LevelState.Contexts];

    /// <summary>The costs are worked out once, and last as long as the dictionary.</summary>
    public static LevelCosts Of(DictionaryContent dictionary) => Made.GetValue(dictionary, key => new(key.ZeroShares.Span));

    /// <summary>The bits that say that a block has no level, and that it has some.</summary>
    public (float Empty, float Occupied) Opening(int context) =>
        (_bits[2 * LevelTables.More(0, context)], _bits[2 * LevelTables.More(0, context) + 1]);

    public float LevelBits(int state, int context, int magnitude) =>
        (float)((Levels[((state & 1) * LevelState.Contexts + context) * Sizes + Math.Min(magnitude, Sizes - 1)] >> 10) & 1023)
            / UnitsPerBit;

    public float FlagBits(int magnitude, int context, bool more) =>
        _bits[2 * LevelTables.More(magnitude, context) + (more ? 1 : 0)];

    private static int Pack(float bits, int width) => Math.Min((int)(bits * UnitsPerBit + 0.5f), (1 << width) - 1);

    private void PriceLevels(int parity, int context)
    {
        Span<int> prices = stackalloc int[Sizes + 1];
        int first = 2 * LevelTables.Magnitude(parity, context), rawBits = LevelTables.RawBits(context), passed = 0;
        float unary = 0;
        for (int level = 0; level <= Sizes; level++)
        {
            int high = level >> rawBits, escaped = high - LevelTables.UnaryLength;
            for (; passed < Math.Min(high, LevelTables.UnaryLength); passed++)
                unary += _bits[first + 2 * passed + 1];
            float last = escaped < 0 ? _bits[first + 2 * high] : 1.5f * int.Log2(escaped + 1) + 2;
            prices[level] = Pack(unary + last + rawBits + (level > 0 ? 1 : 0), 10);
        }

        for (int level = 0; level < Sizes; level++)
        {
            Levels[(parity * LevelState.Contexts + context) * Sizes + level] =
                prices[0] | (prices[level] << 10) | (prices[level + 1] << 20);
        }
    }
}
