using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Kernels;

namespace OmegaK.Codec.Lossy.Blocks;

/// <summary>
/// One DCT coefficient of a square: its plane, its frequency across and down, and its <see cref="Bands"/> entry.
/// </summary>
internal readonly record struct Frequency(byte Plane, byte U, byte V, byte Band);

/// <summary>The three axes that hold one frequency.</summary>
internal readonly record struct ColourTriple(short Luma, short Orange, short Purple)
{
    public int this[int plane] => plane == 0 ? Luma : plane == 1 ? Orange : Purple;
}

/// <summary>The coordinates of a square's point: its DCT coefficients by falling expected energy, as many as are kept.</summary>
internal sealed class Axes
{
    public const int MaxCount = 1024;

    // A key is a rank of two digits, and then a plane and a frequency.
    private const int PlaceBits = 14, DigitBits = 9;

    private static readonly Axes?[] ByScale = new Axes?[Square.Scales];

    private readonly Frequency[] _frequencies;
    private readonly short[] _uprightPlaces, _transposedPlaces;
    private readonly byte[] _extents;
    private readonly int[] _bands;

    private Axes(int scale)
    {
        Waves = new Waves(Square.MinSide << scale);
        _frequencies = Order(scale);
        _bands = Array.ConvertAll(_frequencies, frequency => (int)frequency.Band);
        (_uprightPlaces, _transposedPlaces, _extents) =
            (new short[Count], new short[Count], new byte[(Count + 1) * Planes.Count]);
        short[] axisAt = new short[Planes.Count * Side * Side];
        for (int axis = 0; axis < Count; axis++)
        {
            (byte plane, byte u, byte v, _) = _frequencies[axis];
            (_uprightPlaces[axis], _transposedPlaces[axis]) = (Place(plane, u, v), Place(plane, v, u));
            axisAt[Place(plane, u, v)] = (short)axis;
            Span<byte> extents = _extents.AsSpan((axis + 1) * Planes.Count);
            Extents(axis).CopyTo(extents);
            extents[plane] = (byte)Math.Max(extents[plane], Math.Max(u, v) + 1);
        }

        // Above half of Nyquist, the chroma of most photos no longer follows their luma.
        var triples = new List<ColourTriple>();
        foreach ((byte plane, byte u, byte v, _) in _frequencies)
        {
            if (plane == 2 && 4 * (u * u + v * v) <= Side * Side)
                triples.Add(new(axisAt[Place(0, u, v)], axisAt[Place(1, u, v)], axisAt[Place(2, u, v)]));
        }

        Triples = [.. triples];
    }

    public Waves Waves { get; }

    public int Side => Waves.Side;

    public int Count => _frequencies.Length;

    /// <summary>By axis, in the square's pose.</summary>
    public ReadOnlySpan<Frequency> Frequencies => _frequencies;

    /// <summary>The band of each.</summary>
    public ReadOnlySpan<int> BandOfEach => _bands;

    /// <summary>The frequencies that a <see cref="ColourTurn"/> turns.</summary>
    public ColourTriple[] Triples { get; }

    public static Axes At(int scale) => ByScale[scale] ??= new Axes(scale);

    public static int CountAt(int scale) => DictionaryShape.Axes[scale];

    /// <summary>Where each axis lies in a spectrum of three planes, each row by row.</summary>
    public ReadOnlySpan<short> Places(bool transposed) => transposed ? _transposedPlaces : _uprightPlaces;

    /// <summary>For each plane, one more than the highest frequency among the first <paramref name="count"/> axes.</summary>
    public ReadOnlySpan<byte> Extents(int count) => _extents.AsSpan(count * Planes.Count, Planes.Count);

    private short Place(int plane, int u, int v) => (short)((plane * Side + v) * Side + u);

    private static Frequency[] Order(int scale)
    {
        // Chroma ranks well below luma of the same frequency, and diagonals a little below the two axes.
        ReadOnlySpan<int> planeWeights = scale == 0 ? [10, 27, 31] : [10, 23, 28];
        int side = Square.MinSide << scale;
        int[] keys = new int[Planes.Count * side * side];
        for (int v = 0; v < side; v++)
        {
            for (int u = 0, radius = 0; u < side; u++)
            {
                while ((radius + 1) * (radius + 1) <= 400 * (u * u + v * v))
                    radius++;
                for (int plane = 0; plane < Planes.Count; plane++)
                {
                    int rank = planeWeights[plane] * (radius + 7 * Math.Min(u, v) + 12);
                    keys[(plane * side + v) * side + u] = (rank << PlaceBits) | (plane << 12) | (v << 6) | u;
                }
            }
        }

        keys = SortByDigit(SortByDigit(keys, PlaceBits), PlaceBits + DigitBits);
        var order = new Frequency[CountAt(scale)];
        for (int axis = 0; axis < order.Length; axis++)
        {
            int plane = (keys[axis] >> 12) & 3, v = (keys[axis] >> 6) & 63, u = keys[axis] & 63;
            order[axis] = new Frequency((byte)plane, (byte)u, (byte)v, (byte)Bands.Of(plane, u, v, side));
        }

        return order;
    }

    /// <summary>A stable counting sort. A general sort would take a tenth of a small picture's decoding.</summary>
    private static int[] SortByDigit(int[] keys, int shift)
    {
        const int Digits = 1 << DigitBits;
        int[] starts = new int[Digits + 1], sorted = new int[keys.Length];
        foreach (int key in keys)
            starts[((key >> shift) & (Digits - 1)) + 1]++;
        for (int digit = 1; digit < Digits; digit++)
            starts[digit] += starts[digit - 1];
        foreach (int key in keys)
            sorted[starts[(key >> shift) & (Digits - 1)]++] = key;
        return sorted;
    }
}
