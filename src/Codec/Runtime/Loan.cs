using System.Runtime.CompilerServices;

namespace OmegaK.Codec.Runtime;

/// <summary>
/// The buffers of one piece of work, borrowed from a shelf. Each is all zeros and just as long as was asked, so nothing tells it
/// from a new one. Any number of threads may borrow. Where a loan is optional, none means new buffers.
/// </summary>
/// <remarks>
/// This is not disposable, on purpose: after a failure a thread may still be at work, so the buffers are left to the collector.
/// </remarks>
internal sealed class Loan(Shelf shelf)
{
    private readonly Lock _gate = new();
    private readonly List<Shelved> _held = [];

    public static T[] Zeros<T>(Loan? loan, int length) where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (loan?.Borrow(typeof(T[]), bytes) is T[] used)
        {
            Array.Clear(used);
            return used;
        }

        var made = new T[length];
        loan?.Hold(new(made, bytes));
        return made;
    }

    /// <summary>The same, but takes over a buffer that is no longer used if that is long enough, or longer.</summary>
    public static T[] Zeros<T>(Loan? loan, int length, T[]? spent) where T : unmanaged
    {
        if (spent?.Length >= length)
        {
            Array.Clear(spent);
            return spent;
        }

        loan?.Drop(spent);
        return Zeros<T>(loan, length);
    }

    /// <summary>The same for memory that must lie in a certain way, as <paramref name="allocate"/> always lays it.</summary>
    public static ArraySegment<T> Zeros<T>(Loan? loan, int length, Func<int, ArraySegment<T>> allocate) where T : unmanaged
    {
        long bytes = (long)length * Unsafe.SizeOf<T>();
        if (loan?.Borrow(typeof(ArraySegment<T>), bytes) is ArraySegment<T> used)
        {
            Array.Clear(used.Array!);
            return used;
        }

        ArraySegment<T> made = allocate(length);
        loan?.Hold(new(made, bytes));
        return made;
    }

    /// <summary>Puts every buffer on the shelf. No thread may use any of them again.</summary>
    public void Return()
    {
        lock (_gate)
        {
            // In this order, the same work finds each at the top.
            for (int i = _held.Count - 1; i >= 0; i--)
            {
                Shelved item = _held[i];
                _held.RemoveAt(i);
                shelf.Put(item);
            }
        }
    }

    private object? Borrow(Type type, long bytes)
    {
        Shelved? item = shelf.Take(type, bytes);
        if (item is not null)
            Hold(item);
        return item?.Buffer;
    }

    private void Hold(Shelved item)
    {
        lock (_gate)
            _held.Add(item);
    }

    private void Drop(object? buffer)
    {
        lock (_gate)
        {
            for (int i = _held.Count - 1; i >= 0; i--)
            {
                if (_held[i].Buffer == buffer)
                    _held.RemoveAt(i);
            }
        }
    }
}
