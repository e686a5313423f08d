namespace OmegaK.Reference;

/// <summary>format-jpeg-model.md: the operations that it adds to those of the other pages.</summary>
internal static class ModelArithmetic
{
    public static long Lim(long a) => Clamp(a, -32767, 32767);

    public static long Scale(long a, long b) => FitsI16(RoundShift(FitsI16(a) * FitsI16(b), 15));

    public static long Size(long a) => Min(Abs(a), 4095);

    public static long Soft(long a, long knee) => Sign(a) * (Log256(Abs(a) + knee) - Log256(knee));

    public static void AddRows(long[] t, long[] f, long[][] rows)
    {
        for (int i = 0; i < f.Length; i++)
        {
            for (int j = 0; j < t.Length; j++)
                t[j] = Sat(t[j] + Scale(f[i], rows[i][j]));
        }
    }
}
