using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace OmegaK.Clustering.Kernels;

/// <summary>What a product needs of a vector of floats or doubles, so that one loop serves every width.</summary>
internal unsafe interface ILanes<T, TVector> where T : unmanaged
{
    static abstract int Count { get; }

    static abstract TVector Load(T* values);

    static abstract TVector Repeat(T value);

    static abstract TVector MultiplyAdd(TVector a, TVector b, TVector c);

    static abstract void AddTo(T* sums, TVector vector);
}

internal readonly unsafe struct UsualLanes<T> : ILanes<T, Vector<T>> where T : unmanaged
{
    public static int Count => Vector<T>.Count;

    public static Vector<T> Load(T* values) => Vector.Load(values);

    public static Vector<T> Repeat(T value) => Vector.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<T> MultiplyAdd(Vector<T> a, Vector<T> b, Vector<T> c) => typeof(T) == typeof(float)
        ? Vector.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(T* sums, Vector<T> vector) => (Load(sums) + vector).Store(sums);
}

internal readonly unsafe struct WideLanes<T> : ILanes<T, Vector512<T>> where T : unmanaged
{
    public static int Count => Vector512<T>.Count;

    public static Vector512<T> Load(T* values) => Vector512.Load(values);

    public static Vector512<T> Repeat(T value) => Vector512.Create(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector512<T> MultiplyAdd(Vector512<T> a, Vector512<T> b, Vector512<T> c) => typeof(T) == typeof(float)
        ? Vector512.MultiplyAddEstimate(a.As<T, float>(), b.As<T, float>(), c.As<T, float>()).As<float, T>()
        : Vector512.MultiplyAddEstimate(a.As<T, double>(), b.As<T, double>(), c.As<T, double>()).As<double, T>();

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static void AddTo(T* sums, Vector512<T> vector) => (Load(sums) + vector).Store(sums);
}
