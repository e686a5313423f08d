using System.Runtime.InteropServices;

namespace OmegaK.Benchmarks.Kernels;

/// <summary>Seeded inputs. The integer kernels take the same time on any values but zeros.</summary>
internal static class Noise
{
    public static T[] Of<T>(int length) where T : struct
    {
        var values = new T[length];
        new Random(length).NextBytes(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }
}
