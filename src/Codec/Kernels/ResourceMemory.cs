using System.Buffers;

namespace OmegaK.Codec.Kernels;

/// <summary>An embedded resource where it lies in the loaded assembly, so that only the pages in use are ever read.</summary>
internal sealed unsafe class ResourceMemory : MemoryManager<byte>
{
    private readonly byte* _start;
    private readonly int _length;

    private ResourceMemory(UnmanagedMemoryStream stream)
    {
        _start = stream.PositionPointer;
        _length = (int)stream.Length;
    }

    /// <summary>A browser's decoder comes without its resources, and the page fetches those that a file needs.</summary>
    public static Dictionary<string, byte[]> Fetched { get; } = [];

    public static ReadOnlyMemory<byte> Open(string name)
    {
        if (OperatingSystem.IsBrowser())
            return Fetched[name];
        using Stream stream = typeof(ResourceMemory).Assembly.GetManifestResourceStream(name)
            ?? throw new InvalidOperationException($"The resource {name} is missing from this build.");
        if (stream is UnmanagedMemoryStream mapped)
            return new ResourceMemory(mapped).Memory;
        byte[] copy = new byte[stream.Length];
        stream.ReadExactly(copy);
        return copy;
    }

    public override Span<byte> GetSpan() => new(_start, _length);

    public override MemoryHandle Pin(int elementIndex = 0) => new(_start + elementIndex);

    public override void Unpin() { }

    protected override void Dispose(bool disposing) { }
}
