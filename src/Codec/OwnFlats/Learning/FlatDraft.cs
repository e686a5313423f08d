using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.OwnFlats.Learning;

/// <summary>A learned flat whose centre is not yet rounded, so that it serves files of any step.</summary>
/// <param name="Record">All but the centre and its fineness.</param>
/// <param name="Centre">In steps times the step.</param>
/// <param name="Blocks">How many blocks are expected to lie on it.</param>
/// <param name="Notches">How far their steps lie above the file's, on average.</param>
internal sealed record FlatDraft(FlatRecord Record, float[] Centre, double Blocks, double Notches)
{
    // A plain quantiser matches the trellis's trade of bits for error at this share of its step.
    private const double PlainStep = 0.83;

    // An error in the centre recurs in every block, so more blocks repay a finer centre. Beyond this many, that would
    // only raise the quality far above what was asked for.
    private const double MostBlocks = 6;

    // Rounding toward zero a little saves more bits than it adds error. A lone last level must be larger still.
    private const float Rounding = 0.4f, SmallestLast = 0.85f;

    /// <summary>A flat that no block will use, for a file that must hold more flats than its picture can give.</summary>
    public static FlatDraft Spare { get; } =
        new(new(Square.TopScale, IsFixed: false, 0, [], [], LevelShifts.None(0)) { LabelBits = float.PositiveInfinity }, [], 0, 0);

    /// <summary>How many of the centre's steps make one of its blocks'.</summary>
    public static double Precision(double blocks) => Math.Sqrt(Math.Clamp(blocks, 1, MostBlocks)) / PlainStep;

    /// <summary>The flats as a file of this step stores them.</summary>
    public static FlatRecord[] Round(IEnumerable<FlatDraft> drafts, int logStep) => [.. drafts.Select(draft => draft.Round(logStep))];

    public FlatRecord Round(int logStep)
    {
        double notches = Math.Log2(Precision(Blocks)) * Fixed.Octave / StepMap.Notch - Notches;
        int fineness = Math.Clamp((int)Math.Round(notches), 0, FlatRecord.MaxFineness);
        float step = OwnFlat.CentreStep(logStep, fineness);
        int[] levels = new int[Array.FindLastIndex(Centre, value => Math.Abs(value) >= SmallestLast * step) + 1];
        for (int axis = 0; axis < levels.Length; axis++)
            levels[axis] = Math.Sign(Centre[axis]) * (int)Math.Min(Math.Abs(Centre[axis]) / step + Rounding, FlatRecord.MaxCentreLevel);
        return Record with { Fineness = fineness, Centre = levels };
    }
}
