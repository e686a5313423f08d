namespace OmegaK.Reference;

/// <summary>format.md, "Notation", and format-lossy.md, "Arithmetic". C#'s own division is the specification's div.</summary>
internal static class Arithmetic
{
    public const int MiB = 1 << 20;

    public static int FloorLog2(long a) => (int)long.Log2(a);

    public static long RoundShift(long a, int n) => (a + (1L << (n - 1))) >> n;

    public static long Sat(long a) => Clamp(a, -32768, 32767);

    public static long Wrap(long a) => unchecked((int)a);

    public static long WrapShort(long a) => unchecked((short)a);

    /// <summary>A condition as a number.</summary>
    public static int One(bool condition) => condition ? 1 : 0;

    /// <summary>The specification's Log: a logarithm in 256ths.</summary>
    public static long Log256(long a) => 256 * (FloorLog2(a) - 1) + ((256 * a) >> FloorLog2(a));

    /// <summary>The specification's Exp, of a logarithm in 256ths.</summary>
    public static long Exp256(long l) => ((256 + l % 256) << (int)(l >> 8)) >> 8;

    public static long Slope(long a, long b) => Clamp(256 * a / b, -256, 256);

    public static int DivideUp(int a, int b) => (a + b - 1) / b;

    /// <summary>The sum of a term over from..to, both included.</summary>
    public static long Sum(int from, int to, Func<int, long> term)
    {
        long sum = 0;
        for (int i = from; i <= to; i++)
            sum += term(i);
        return sum;
    }

    /// <summary>The table of item(0) to item(count − 1), made in that order.</summary>
    public static T[] Table<T>(int count, Func<int, T> item)
    {
        var table = new T[count];
        for (int i = 0; i < count; i++)
            table[i] = item(i);
        return table;
    }

    public static T[] Fresh<T>(int count) where T : new() => Table(count, _ => new T());
}
