using System.Collections.Concurrent;

namespace OmegaK.Codec.Runtime;

/// <summary>Working memory that is made once for each thread that needs it at the same time.</summary>
internal sealed class Pool<T>(Func<T> make)
{
    private readonly ConcurrentStack<T> _idle = new();

    public void Use(Action<T> work)
    {
        T item = _idle.TryPop(out T? idle) ? idle : make();
        work(item);
        _idle.Push(item);
    }
}
