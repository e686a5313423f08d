using System.Numerics;
using System.Runtime.CompilerServices;

namespace OmegaK.Clustering.Fitting;

/// <summary>Checks of settings, with messages that can be shown to a user as they are.</summary>
internal static class Require
{
    public static T AtLeast<T>(T value, T least, [CallerMemberName] string setting = "",
        [CallerArgumentExpression(nameof(value))] string argument = "") where T : INumber<T> =>
        value >= least && T.IsFinite(value)
            ? value
            : throw new ArgumentOutOfRangeException(null, $"{Name(setting, argument)} must be at least {least}, not {value}");

    public static T? AtLeast<T>(T? value, T least, [CallerMemberName] string setting = "",
        [CallerArgumentExpression(nameof(value))] string argument = "") where T : struct, INumber<T> =>
        value is { } given ? AtLeast(given, least, setting, argument) : null;

    public static T? AtMost<T>(T? value, T most, [CallerMemberName] string setting = "") where T : struct, INumber<T> =>
        value > most ? throw new ArgumentOutOfRangeException(null, $"{setting} must be at most {most}, not {value}") : value;

    public static int Between(int value, int least, int most, [CallerMemberName] string setting = "") =>
        AtMost<int>(AtLeast(value, least, setting), most, setting)!.Value;

    public static double? Positive(double? value, [CallerMemberName] string setting = "",
        [CallerArgumentExpression(nameof(value))] string argument = "") =>
        value is null or (> 0 and < double.PositiveInfinity)
            ? value
            : throw new ArgumentOutOfRangeException(null, $"{Name(setting, argument)} must be above 0, not {value}");

    public static void EnoughPoints(Points points, int k) => EnoughPoints(points.Count, k);

    public static void EnoughPoints(int count, int k)
    {
        if (k > count)
            throw new ArgumentException($"cannot make {k} clusters of {count} point{(count == 1 ? "" : "s")}");
    }

    /// <summary>A flat that fills the space is at distance 0 from every point, so it cannot tell clusters apart.</summary>
    public static void RoomForFlats(Points points, int dimension)
    {
        if (dimension >= points.Dimension)
            throw new ArgumentException($"a flat's dimension must be below the points' own, {points.Dimension}, not {dimension}");
    }

    /// <summary>Refuses work whose memory grows with the square of <paramref name="count"/>.</summary>
    public static void WithinLimit(int count, int limit, string what, string things = "points")
    {
        if (count > limit)
            throw new ArgumentException($"{what} is limited to {limit} {things}, and there are {count}");
    }

    private static string Name(string setting, string argument) => argument == "value" ? setting : argument;
}
