using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Training;

/// <summary>The starting probabilities of the <see cref="LevelTables"/>, from counts of what the encoder coded.</summary>
internal sealed class TableLearner
{
    // A guess from the context's meaning counts for this many decisions, and a round's counts fade by this much in the next.
    private const float GuessWeight = 4, Memory = 0.6f;

    // What a dictionary's own probabilities count for, when training starts from it.
    private const float InheritedWeight = 200;

    private readonly float[] _counts = new float[2 * LevelTables.Length];

    public IEnumerable<float[]> State => [_counts];

    public void Learn(IEnumerable<float[]> tallies)
    {
        FloatVector.Scale(_counts, Memory);
        foreach (float[] tally in tallies)
            FloatVector.AddScaled(_counts, tally, 1);
    }

    public void Read(ReadOnlySpan<ushort> zeroShares)
    {
        for (int i = 0; i < zeroShares.Length; i++)
        {
            _counts[2 * i] = InheritedWeight * zeroShares[i] / Probability.One;
            _counts[2 * i + 1] = InheritedWeight - _counts[2 * i];
        }
    }

    public void Write(DictionaryWriter writer)
    {
        ushort[] shares = new ushort[LevelTables.Length];
        for (int context = 0; context < LevelState.Contexts; context++)
        {
            float reading = MathF.Pow(2, (context - LevelTables.UnitContext + 0.5f) / 4);
            for (int magnitude = 0; magnitude < 3; magnitude++)
                Estimate(shares, LevelTables.More(magnitude, context), MathF.Pow(reading, LevelLoss.MoreExponent));
            for (int i = 0; i < 2 * LevelTables.UnaryLength; i++)
                Estimate(shares, LevelTables.Magnitude(i % 2, context) + i / 2, reading / (1 << LevelTables.RawBits(context)));
        }

        writer.Write<ushort>(shares);
    }

    private void Estimate(ushort[] shares, int index, float guessedOdds)
    {
        float zeros = _counts[2 * index] + GuessWeight / (1 + guessedOdds);
        float all = _counts[2 * index] + _counts[2 * index + 1] + GuessWeight;
        shares[index] = (ushort)Math.Clamp(Probability.One * zeros / all, 1, ushort.MaxValue);
    }
}
