namespace OmegaK.Codec.Runtime;

/// <summary>A buffer that a <see cref="Loan"/> or a <see cref="Shelf"/> holds.</summary>
internal sealed class Shelved(object buffer, long bytes)
{
    public object Buffer => buffer;

    public long Bytes => bytes;
}

/// <summary>
/// Buffers that one decode is done with, kept for the next. Over its limit, those that have lain longest go to the collector.
/// They still hold their last contents, so only a <see cref="Loan"/>, which clears them, takes any.
/// </summary>
/// <param name="limit">In bytes.</param>
internal sealed class Shelf(long limit)
{
    // A core's share holds a whole lossy tile of the largest size, with all that decodes it.
    private const long BytesPerCore = 8 << 20, MostBytes = 128 << 20;

    // A small buffer counts as this much, which keeps the list short enough to search.
    private const long LeastBytes = 8 << 10;

    private readonly Lock _gate = new();
    private readonly List<Shelved> _idle = [];
    private long _bytes;

    /// <summary>That of the whole process.</summary>
    public static Shelf Shared { get; } = new(Math.Min(Environment.ProcessorCount * BytesPerCore, MostBytes));

    /// <summary>Keeps nothing.</summary>
    public static Shelf None { get; } = new(0);

    /// <summary>The newest buffer of just this type and size, which is likeliest to be in the cache.</summary>
    public Shelved? Take(Type type, long bytes)
    {
        lock (_gate)
        {
            for (int i = _idle.Count - 1; i >= 0; i--)
            {
                if (_idle[i].Bytes == bytes && _idle[i].Buffer.GetType() == type)
                    return Remove(i);
            }

            return null;
        }
    }

    public void Put(Shelved item)
    {
        if (Weight(item) > limit)
            return;
        lock (_gate)
        {
            while (_bytes + Weight(item) > limit)
                Remove(0);
            _idle.Add(item);
            _bytes += Weight(item);
        }
    }

    private static long Weight(Shelved item) => Math.Max(item.Bytes, LeastBytes);

    private Shelved Remove(int index)
    {
        Shelved item = _idle[index];
        _idle.RemoveAt(index);
        _bytes -= Weight(item);
        return item;
    }
}
