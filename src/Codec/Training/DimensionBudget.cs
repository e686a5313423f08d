using OmegaK.Clustering;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Training;

/// <summary>
/// The paper's error budget, on the dictionary's own flats: of all their basis vectors, and of all the directions in which their
/// centres move, those with the least eigenvalues are dropped until the budget is spent.
/// </summary>
internal static class DimensionBudget
{
    // A flat with fewer could not win the blocks that it needs to grow again.
    private const int Fewest = 8;

    // What a centre explains of a strong edge would otherwise be most of the total.
    private const double MostEigenvalue = 8;

    /// <summary>Sets the shape of each flat that has had blocks.</summary>
    /// <param name="share">The budget, as a share of all the eigenvalues.</param>
    public static void Apply(IEnumerable<FlatLearner> all, double share)
    {
        FlatLearner[] flats = [.. all.Where(flat => flat.Load > 0)];
        Spectrum[] spectra = [.. flats.SelectMany(
            flat => new[] { SpectrumOf(flat, flat.Basis.Eigenvalues), SpectrumOf(flat, flat.Centre.Eigenvalues) })];
        double total = spectra.Sum(spectrum => spectrum.Size * spectrum.Eigenvalues.Sum());
        int[] kept = ErrorBudget.Cut(spectra, share * total).Dimensions;
        for (int i = 0; i < flats.Length; i++)
            flats[i].Shape = new FlatShape(Even(kept[2 * i]), Even(kept[2 * i + 1]));
    }

    /// <summary>Cuts a quarter off each flat that has had no blocks, and so has no eigenvalues to go by.</summary>
    public static void ShrinkIdle(IEnumerable<FlatLearner> all)
    {
        foreach (FlatLearner flat in all.Where(flat => flat.Load == 0))
            flat.Shape = new FlatShape(Even(flat.Shape.Dimension * 3 / 4), Even(flat.Shape.Rank * 3 / 4));
    }

    private static int Even(int count) => Fixed.RoundUp(Math.Max(count, Fewest), 2);

    private static Spectrum SpectrumOf(FlatLearner flat, float[] eigenvalues) =>
        new((int)Math.Ceiling(flat.Load), [.. eigenvalues.Select(value => Math.Min(value, MostEigenvalue))]);
}
