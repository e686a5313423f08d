namespace OmegaK.Reference;

/// <summary>
/// The specification's tables headed "Ranges" promise bounds for any stream, and a fast decoder sizes its lanes by them. A number
/// beyond its bound is a fault of the specification, and so no refusal.
/// </summary>
internal static class Ranges
{
    public static long UpTo(long bound, long number) =>
        Abs(number) <= bound ? number : throw new OverflowException($"{number} is beyond the promised bound of {bound}.");

    public static long Under2To(int power, long number) => UpTo((1L << power) - 1, number);

    /// <summary>The cast is checked, like all of this decoder's arithmetic.</summary>
    public static long FitsI16(long number) => (short)number;
}
