namespace OmegaK.Reference;

/// <summary>format-own-flats.md, "Vectors".</summary>
internal sealed class VectorReader(RangeCoder coder, int scale)
{
    private readonly Axis[] axes = Axes.Of(scale);
    private readonly AdaptiveNumber lengths = new();
    private readonly AdaptiveNumber[] entries = Fresh<AdaptiveNumber>(14);
    private readonly long[] mean = Table(Axes.Of(scale).Length, _ => 64L);

    public long[] Read(int first)
    {
        long length = lengths.Read(coder);
        RefuseIf(first + length > axes.Length, "A vector is too long.");
        long[] seen = [64, 64, 64], due = [64, 64, 64];
        long[] vector = new long[length];
        for (int a = first; a < first + length; a++)
        {
            int p = axes[a].P;
            int context = Min(FloorLog2(Max(mean[a] * seen[p] / due[p] / 2, 1)), 13);
            long v = vector[a - first] = entries[context].ReadSigned(coder);
            RefuseIf(Abs(v) > 1 << 20, "An entry of a vector is too large.");
            long size = 64 * Abs(v) + 1;
            seen[p] += size - (seen[p] >> 3);
            due[p] += mean[a] - (due[p] >> 3);
            mean[a] += (size - mean[a]) >> 3;
        }
        return vector;
    }
}
