using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;

namespace OmegaK.Codec.Encoder.OwnFlats;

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
    private const double MostBlocks = 4;

    // Rounding toward zero a little saves more bits than it adds error.
    private const float Rounding = 0.38f;

    // What a zero and any other level cost toward a vector's end, in steps squared.
    private const float ZeroPrice = 0.03f, LevelPrice = 0.5f;

    /// <summary>A flat that no block will use, for a file that must hold more flats than its picture can give.</summary>
    public static FlatDraft Spare { get; } = new(
        new(Square.TopScale, IsFixed: false, 0, [], [], LevelShifts.None(0)) { LabelBits = float.PositiveInfinity }, [], 0, 0);

    /// <summary>How many times as precise as its blocks a centre is.</summary>
    public static double Precision(double blocks) => Math.Sqrt(Math.Clamp(blocks, 1, MostBlocks));

    /// <summary>The flats as a file of this step stores them.</summary>
    public static FlatRecord[] Round(IEnumerable<FlatDraft> drafts, int logStep) =>
        [.. drafts.Select(draft => draft.Round(logStep))];

    public static int StoredBytes(IEnumerable<FlatDraft> drafts, int logStep) =>
        OwnFlatSection.Write(Round(drafts.OrderBy(draft => draft.Record.Scale), logStep)).Length;

    public FlatDraft With(LevelShifts shifts) => this with { Record = Record with { Shifts = shifts } };

    public OwnFlat Build(Codebook codebook) => codebook.Prepare(Round(codebook.Header.LogStep));

    public FlatRecord Round(int logStep)
    {
        double notches = Math.Log2(Precision(Blocks) / PlainStep) * Fixed.Octave / StepMap.Notch - Notches;
        int fineness = Math.Clamp((int)Math.Round(notches), 0, FlatRecord.MaxFineness);
        int[] levels = Quantise(Centre, OwnFlat.CentreStep(logStep, fineness), FlatRecord.MaxCentreLevel);
        return Record with { Fineness = fineness, Centre = levels };
    }

    /// <summary>Rounds a vector, and ends it where further levels would remove too little error for their bits.</summary>
    public static int[] Quantise(ReadOnlySpan<float> vector, float step, int max)
    {
        int[] levels = new int[vector.Length];
        (int length, float gain, float most) = (0, 0, 0);
        for (int axis = 0; axis < levels.Length; axis++)
        {
            float value = vector[axis] / step;
            int level = levels[axis] = Math.Sign(value) * (int)Math.Min(Math.Abs(value) + Rounding, max);
            gain += level == 0 ? -ZeroPrice : value * value - (value - level) * (value - level) - LevelPrice;
            if (gain > most)
                (length, most) = (axis + 1, gain);
        }

        return levels[..length];
    }
}
