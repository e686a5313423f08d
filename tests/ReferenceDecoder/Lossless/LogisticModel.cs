namespace OmegaK.Reference;

/// <summary>Names one logit of a logistic model: its table, and its indices there.</summary>
internal readonly record struct Logit(string Table, int I = 0, int J = 0, int K = 0);

/// <summary>format-lossless.md, "Logistic bits".</summary>
internal sealed class LogisticModel
{
    private readonly Dictionary<Logit, long> logits = [];

    public long Z(Logit[] active)
    {
        long v = Clamp(Wrap(active.Sum(logits.GetValueOrDefault)), -12 * 65536, 12 * 65536) + 12 * 65536;
        return (1L << 44) / ((1 << 28) + ((65536 + v % 65536) << (int)(v >> 16)));
    }

    public void Teach(Logit[] active, long z, bool b)
    {
        foreach (Logit logit in active)
            logits[logit] = Wrap(logits.GetValueOrDefault(logit) + ((z - (b ? 0 : 65536)) >> 4));
    }
}
