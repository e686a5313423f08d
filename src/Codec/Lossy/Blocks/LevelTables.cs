using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>Where each binary decision about a block's levels finds its probability.</summary>
internal static class LevelTables
{
    /// <summary>The context of an expected size of one step, and of even odds.</summary>
    public const int UnitContext = 36;

    /// <summary>A magnitude is coded in unary up to here, and the rest escapes.</summary>
    public const int UnaryLength = 14;

    public const int Length = FirstFlag + 3 * LevelState.Contexts;

    private const int FirstFlag = 2 * LevelState.Contexts * UnaryLength;

    /// <summary>The first of the decisions "is the magnitude larger still?".</summary>
    public static int Magnitude(int state, int context) => ((state & 1) * LevelState.Contexts + context) * UnaryLength;

    /// <summary>
    /// The decision "does a non-zero level follow?", after one of this magnitude, or at the block's start for zero.
    /// </summary>
    public static int More(int magnitude, int context) => FirstFlag + Fixed.Least(magnitude, 2) * LevelState.Contexts + context;

    /// <summary>How many low bits of a magnitude are sent as they are, so that large levels stay quick to read.</summary>
    public static int RawBits(int context) => Fixed.Positive(context - UnitContext - 4) >> 2;
}
