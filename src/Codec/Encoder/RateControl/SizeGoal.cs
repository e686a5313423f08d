namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>A limit on the bytes after the header.</summary>
internal sealed class SizeGoal(Picture picture, double limit, int headerBytes) : Goal
{
    // Stands for a limit that the header alone has used up.
    private const double NoRoom = 0.5;

    public double Limit => limit;

    public override double Slope => -1;

    public override double Window => -Math.Log2(0.98);

    public override double TypicalMiss => Math.Log2(Pixels(picture) / 8 / Math.Max(limit, NoRoom));

    public override bool IsExact => false;

    public override double Miss(byte[] file) => Math.Log2((file.Length - headerBytes) / Math.Max(limit, NoRoom));

    public override Goal On(Picture sample, int headerBytes) =>
        new SizeGoal(sample, 1.17 * limit * Pixels(sample) / Pixels(picture), headerBytes);

    public override bool Prefers(Trial trial, Trial other) => trial.File.Length > other.File.Length;

    private static double Pixels(Picture picture) => (double)picture.Info.Width * picture.Info.Height;
}
