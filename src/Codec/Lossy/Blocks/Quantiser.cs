namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>
/// Trellis-coded quantisation with 8 states. An even state's levels stand for whole steps, and an odd state's for the half steps
/// between them, or zero. Each level's parity picks the next state.
/// </summary>
internal static class Quantiser
{
    /// <summary>The largest level whose size in half steps fits 16 bits.</summary>
    public const int MaxLevel = 16383;

    private static ReadOnlySpan<byte> Transitions => [0, 2, 5, 7, 1, 3, 6, 4, 2, 0, 4, 6, 3, 1, 7, 5];

    public static int Next(int state, int level) => Transitions[2 * state + (level & 1)];

    /// <summary>The size that a level's magnitude stands for.</summary>
    public static int HalfSteps(int state, int magnitude) => Math.Max(2 * magnitude - (state & 1), 0);
}
