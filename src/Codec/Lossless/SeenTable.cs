using System.Runtime.CompilerServices;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Lossless;

/// <summary>Remembers a number for each context: the last that came in it, and how often in a row it was right.</summary>
internal sealed class SeenTable(int samples, Loan? loan = null)
{
    public const int MaxStreak = 3;

    private const ulong Golden = 0x9E37_79B9_7F4A_7C15;

    private readonly Entry[] _entries = Loan.Zeros<Entry>(loan, 1 << IndexBits(samples));
    private readonly int _shift = 64 - IndexBits(samples);
    private int _index;
    private ushort _check;

    public static long Bytes(int samples) => Unsafe.SizeOf<Entry>() << IndexBits(samples);

    /// <summary>Adds a value to a context's hash.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong Mix(ulong hash, ulong value) => (ulong.RotateLeft(hash, 23) + value + 1) * Golden;

    /// <summary>The entry of a context, whose streak is −1 if the context is new. <see cref="Store"/> replaces it.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public (int Value, int Streak) Find(ulong hash)
    {
        (_index, _check) = ((int)(hash >> _shift), (ushort)((hash >> 28) | 1));
        Entry entry = _entries[_index];
        return entry.Check == _check ? (entry.Value, entry.Streak) : (0, -1);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Store(int value, int streak) => _entries[_index] = new(value, _check, (short)Math.Min(streak, MaxStreak));

    private static int IndexBits(int samples) => Math.Min(int.Log2(samples) + 2, 18);

    private readonly record struct Entry(int Value, ushort Check, short Streak);
}
