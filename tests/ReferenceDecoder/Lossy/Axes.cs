namespace OmegaK.Reference;

internal readonly record struct Axis(int P, int U, int V);

/// <summary>format-lossy.md, "Axes".</summary>
internal static class Axes
{
    private static readonly Axis[][] Sorted = Table(4, Sort);
    private static readonly (int L, int O, int P)[][] AllTriples = Table(4, FindTriples);

    public static Axis[] Of(int scale) => Sorted[scale];

    public static (int L, int O, int P)[] Triples(int scale) => AllTriples[scale];

    public static int Band(Axis axis, int side)
    {
        (int p, int u, int v) = axis;
        if (p > 0)
            return 7;
        if (64 * (u * u + v * v) <= side * side)
            return 0;
        int b = 4 * (u * u + v * v) < side * side ? 1 : 4;
        return b + (u > 2 * v ? 0 : v > 2 * u ? 1 : 2);
    }

    public static int Flip(int band) => band switch { 1 => 2, 2 => 1, 4 => 5, 5 => 4, _ => band };

    private static Axis[] Sort(int scale)
    {
        int[] weight = scale == 0 ? [10, 27, 31] : [10, 23, 28];
        var all =
            from p in Enumerable.Range(0, 3)
            from v in Enumerable.Range(0, 8 << scale)
            from u in Enumerable.Range(0, 8 << scale)
            orderby weight[p] * ((int)Sqrt(400 * (u * u + v * v)) + 7 * Min(u, v) + 12), p, v, u
            select new Axis(p, u, v);
        return [.. all.Take(1024)];
    }

    private static (int L, int O, int P)[] FindTriples(int scale)
    {
        int side = 8 << scale;
        int Number(Axis axis, int p) => Array.IndexOf(Of(scale), axis with { P = p });
        return
        [
            .. from axis in Of(scale)
               where axis.P == 2 && 4 * (axis.U * axis.U + axis.V * axis.V) <= side * side
               select (Number(axis, 0), Number(axis, 1), Number(axis, 2)),
        ];
    }
}
