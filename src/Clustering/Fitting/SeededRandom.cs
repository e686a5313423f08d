namespace OmegaK.Clustering.Fitting;

/// <summary>SplitMix64. Unlike <see cref="Random"/>, its sequence is fixed, and nearby seeds are unrelated.</summary>
internal sealed class SeededRandom(int seed, int stream = 0)
{
    private ulong _state = Mix(((ulong)(uint)seed << 32) | (uint)stream);

    /// <summary>Uniform in [0, 1).</summary>
    public double NextDouble() => (Mix(_state += 0x9E3779B97F4A7C15) >> 11) / (double)(1UL << 53);

    public int Next(int limit = int.MaxValue) => (int)(NextDouble() * limit);

    public double NextGaussian() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * Math.Cos(2 * Math.PI * NextDouble());

    /// <summary>An index drawn in proportion to its weight, or uniformly if all are zero.</summary>
    public int NextWeighted(double[] weights)
    {
        double left = NextDouble() * weights.Sum();
        for (int i = 0; i < weights.Length; i++)
        {
            if ((left -= weights[i]) < 0)
                return i;
        }
        return Next(weights.Length);
    }

    /// <summary>Distinct numbers below <paramref name="limit"/>, in random order; all of them if there are too few.</summary>
    public int[] Sample(int count, int limit)
    {
        int[] all = [.. Enumerable.Range(0, limit)];
        count = Math.Min(count, limit);
        for (int i = 0; i < count; i++)
        {
            int other = i + Next(limit - i);
            (all[i], all[other]) = (all[other], all[i]);
        }
        return all[..count];
    }

    private static ulong Mix(ulong value)
    {
        value = (value ^ (value >> 30)) * 0xBF58476D1CE4E5B9;
        value = (value ^ (value >> 27)) * 0x94D049BB133111EB;
        return value ^ (value >> 31);
    }
}
