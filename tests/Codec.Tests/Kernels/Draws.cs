namespace OmegaK.Codec.Tests.Kernels;

/// <summary>Seeded inputs for kernels.</summary>
internal static class Draws
{
    public static int[] Ints(this Random random, int count, int least, int most) =>
        [.. Enumerable.Range(0, count).Select(_ => (int)random.NextInt64(least, most + 1L))];

    public static short[] Shorts(this Random random, int count, int size = short.MaxValue) =>
        [.. random.Ints(count, -size, size).Select(value => (short)value)];

    /// <summary>Values of the given size alone, with either sign.</summary>
    public static short[] Extremes(this Random random, int count, int size) =>
        [.. random.Ints(count, 0, 1).Select(bit => (short)((2 * bit - 1) * size))];

    public static sbyte[] SignedBytes(this Random random, int count) =>
        [.. random.Ints(count, sbyte.MinValue, sbyte.MaxValue).Select(value => (sbyte)value)];

    public static float[] Floats(this Random random, int count, float size = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => size * (2 * random.NextSingle() - 1))];
}
