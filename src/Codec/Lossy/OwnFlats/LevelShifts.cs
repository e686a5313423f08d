using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>
/// An own flat's model of its levels: the plain flat's, with each expected size and each flag's odds moved by some contexts.
/// The sizes along its basis stand for its eigenvalues. Flats of one scale and dimension may share one of these.
/// </summary>
/// <param name="values">The opening flag's shift; then a size's and a flag's for each dimension, and for all other axes.</param>
internal sealed class LevelShifts(int[] values)
{
    public const int Max = LevelState.Contexts - 1;
    public const int Opening = 0;

    private AxisModel[]? _models;

    public int[] Values => values;

    public static LevelShifts None(int dimension) => new(new int[2 * dimension + 3]);

    /// <summary>Where an axis's size has its shift. That of its flag follows.</summary>
    public int SizeSlot(int axis) => Math.Min(2 * axis + 1, values.Length - 2);

    /// <summary>The models of the opening flag and the leading axes. They are kept, so the family must not change.</summary>
    public ReadOnlySpan<AxisModel> HeadModels(FlatFamily family) =>
        _models ??= Shift(family.Flats[FlatFamily.Plain].HeadModels.Span);

    private AxisModel[] Shift(ReadOnlySpan<AxisModel> plain)
    {
        AxisModel[] models = plain.ToArray();
        Shift(ref models[0].MoreOffset, Opening);
        for (int axis = 0; axis + 1 < models.Length; axis++)
        {
            Shift(ref models[axis + 1].SizeOffset, SizeSlot(axis));
            Shift(ref models[axis + 1].MoreOffset, SizeSlot(axis) + 1);
        }

        return models;
    }

    private void Shift(ref short offset, int slot) =>
        offset = Fixed.Saturate(offset + (values[slot] << LevelState.ContextShift));
}
