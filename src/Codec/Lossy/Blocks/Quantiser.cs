using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>
/// Trellis-coded quantisation with 8 states. An even state's levels stand for whole steps, and an odd state's for the half steps
/// between them, or zero. Each level's parity picks the next state.
/// </summary>
internal static class Quantiser
{
    /// <summary>The largest level whose size in half steps fits 16 bits.</summary>
    public const int MaxLevel = 16383;

    // From the lowest digit up: the state that follows each state after an even level, and after an odd one.
    private const ulong Transitions = 0x57_13_64_02_46_31_75_20;

    public static int Next(int state, int level) => (int)(Transitions >> (8 * state + 4 * (level & 1))) & 7;

    /// <summary>The size that a level's magnitude stands for.</summary>
    public static int HalfSteps(int state, int magnitude) => Fixed.Positive(2 * magnitude - (state & 1));
}
