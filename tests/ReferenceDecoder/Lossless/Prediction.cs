namespace OmegaK.Reference;

/// <summary>format-lossless.md, "A new sample", step 2, with the "fine" of format-quick.md.</summary>
internal sealed class Prediction
{
    public const int SerialFine = 18;

    public Prediction(long p, long spread, int fine)
    {
        P = p;
        int o = FloorLog2(spread);
        Level = 4 * (o - 5) + (int)(spread >> (o - 2));
        K = Max(Level - fine, 0) >> 2;
        long t = (p - ((1 << K) - 1) * 512) >> (7 + K);
        Centre = t >> 3;
        Frac = t - 8 * Centre;
    }

    public long P { get; }

    public int Level { get; }

    /// <summary>A bin holds 2^K values.</summary>
    public int K { get; }

    public long Centre { get; }

    public long Frac { get; }

    public int Octave => Clamp((Level - 6) >> 2, 0, 5);

    /// <summary>What the symbol s leaves for the next sample's row of T5.</summary>
    public long Miss(int s) => Clamp((8 * (s - 7) - Frac + 15) >> 1, 0, 15);
}
