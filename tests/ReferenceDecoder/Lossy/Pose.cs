namespace OmegaK.Reference;

/// <summary>What a block takes from its border and forecast, and a fixed flat replaces (format-own-flats.md, "Pose").</summary>
internal sealed record Pose(bool Transposed, int Sign, long[] Mean, Rotation Orange, Rotation Purple, long[] State)
{
    public static Pose Fixed { get; } = new(false, 1, [0, 0, 0], new(0), new(0), Table(16, _ => 4096L));

    public static Pose Of(Border border, Forecast forecast, bool grey) => new(
        border.Transposed,
        border.Sign,
        border.Mean,
        new Rotation(grey ? 0 : forecast.Out[40]),
        new Rotation(grey ? 0 : forecast.Out[41]),
        Table(16, r => Exp256(Clamp(forecast.Out[r] + 3072, 1024, 5632))));
}

/// <summary>format-lossy.md, "The colour turn".</summary>
internal sealed class Rotation
{
    private readonly long cos;
    private readonly long sin;

    public Rotation(long angle)
    {
        long t = Clamp(angle, -256, 256);
        cos = (512 * 512 - t * t) * 16384 / (512 * 512 + t * t);
        sin = 1024 * t * 16384 / (512 * 512 + t * t);
    }

    public (long, long) Rotate(long a, long b) => (RoundShift(cos * a + sin * b, 14), RoundShift(cos * b - sin * a, 14));
}
