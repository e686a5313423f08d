using System.Runtime.InteropServices;

namespace OmegaK.Cli.Shell;

/// <summary>Sets the process's heap up for a short run on large buffers.</summary>
internal static class Heap
{
    // Most runs end before they have taken this much.
    private const int SmallObjects = 40 << 20, LargeObjects = 96 << 20;

    // The least that the collector counts as large, and Linux's huge page and its advice to use them.
    private const int LargeObject = 85_000, HugePage = 2 << 20, UseHugePages = 14;

    public static void Prepare()
    {
        // A collection stops every thread, so the first is put off. After it, the collector goes on as usual.
        if (!Environment.Is64BitProcess
            || !GC.TryStartNoGCRegion(SmallObjects + LargeObjects, LargeObjects, disallowFullBlockingGC: true)
            || !OperatingSystem.IsLinux())
        {
            return;
        }

        // Faulting a picture's buffers in page by page takes a tenth of a decode. Later large objects follow this one. The first
        // megabytes keep small pages, which is all that a small picture touches, and a refusal changes nothing.
        var probe = GCHandle.Alloc(GC.AllocateUninitializedArray<byte>(LargeObject), GCHandleType.Pinned);
        _ = Advise((probe.AddrOfPinnedObject() + HugePage) & -HugePage, LargeObjects, UseHugePages);
        probe.Free();
    }

    [DllImport("libc", EntryPoint = "madvise")]
    private static extern int Advise(nint start, nint length, int advice);
}
