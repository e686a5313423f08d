namespace OmegaK.Reference;

/// <summary>format-own-flats.md, "A block on an own flat". Number counts among the file's own flats of the same scale.</summary>
internal sealed record OwnFlat(int Scale, int Number, bool Fixed, long Fineness, long[] Centre, long[][] Normal, long[] Shift)
{
    public Flat WithMovedOffsets(Flat plain)
    {
        long Moved(long offset, int j) => Clamp(offset + 64 * Shift[j], -32767, 32767);
        AxisModel MovedModel(AxisModel model, int j) =>
            model with { SizeOffset = Moved(model.SizeOffset, j), MoreOffset = Moved(model.MoreOffset, j + 1) };

        return plain with
        {
            Opening = plain.Opening with { MoreOffset = Moved(plain.Opening.MoreOffset, 0) },
            Models = Table(plain.Span, a => MovedModel(plain.Models[a], 2 * Min(a, Normal.Length) + 1)),
        };
    }

    public long[] Residual(long[] half)
    {
        long[] residual = Array.ConvertAll(half, level => 128 * level);
        for (int i = Normal.Length - 1; i >= 0; i--)
        {
            long[] u = Normal[i];
            long f = (1 << 17) * Sum(0, u.Length - 1, j => u[j] * residual[i + j]) / u.Sum(entry => entry * entry);
            for (int j = 0; j < u.Length; j++)
                residual[i + j] = Under2To(28, residual[i + j] - RoundShift(f * u[j], 16));
        }
        return residual;
    }
}
