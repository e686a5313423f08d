using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Lossless;

/// <summary>Comparisons on noisy values, where a branch would be mispredicted half the time. None may overflow.</summary>
internal static class Branchless
{
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Clamp(int value, int max)
    {
        value &= ~(value >> 31);
        int excess = value - max;
        return max + (excess & (excess >> 31));
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int Abs(int value) => (value ^ (value >> 31)) - (value >> 31);
}
