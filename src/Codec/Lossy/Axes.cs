namespace OmegaK.Codec.Lossy;

/// <summary>One DCT coefficient of a square: its plane, its frequency across and down, and its <see cref="Bands"/> entry.</summary>
internal readonly record struct Frequency(byte Plane, byte U, byte V, byte Band);

/// <summary>The three axes that hold one frequency.</summary>
internal readonly record struct ColourTriple(short Luma, short Orange, short Purple);

/// <summary>The coordinates of a square's point: its DCT coefficients by falling expected energy, as many as are kept.</summary>
internal sealed class Axes
{
    public const int MaxCount = 1024;
    public const int WaveBits = 12;

    // 2^12 / √8.
    private const int ConstantWave = 1448;

    private static readonly Axes?[] ByScale = new Axes?[Square.Scales];

    private readonly Frequency[] _upright, _transposed;
    private readonly short[] _uprightPlaces, _transposedPlaces;
    private readonly int[] _waves, _extents = new int[Planes.Count];

    private Axes(int scale)
    {
        Side = Square.MinSide << scale;
        _upright = Order(scale);
        _transposed = new Frequency[Count];
        (_uprightPlaces, _transposedPlaces) = (new short[Count], new short[Count]);
        short[] places = new short[Planes.Count * Side * Side];
        for (int axis = 0; axis < Count; axis++)
        {
            (byte plane, byte u, byte v, byte band) = _upright[axis];
            _transposed[axis] = new Frequency(plane, v, u, (byte)Bands.Transpose(band));
            _extents[plane] = Math.Max(_extents[plane], Math.Max(u, v) + 1);
            (_uprightPlaces[axis], _transposedPlaces[axis]) = ((short)((plane * Side + v) * Side + u), (short)((plane * Side + u) * Side + v));
            places[_uprightPlaces[axis]] = (short)axis;
        }

        // Above half of Nyquist, the chroma of most photos no longer follows their luma.
        var triples = new List<ColourTriple>();
        foreach ((byte plane, byte u, byte v, _) in _upright)
        {
            if (plane == 2 && 4 * (u * u + v * v) <= Side * Side)
                triples.Add(new(places[v * Side + u], places[(Side + v) * Side + u], places[(2 * Side + v) * Side + u]));
        }

        Triples = [.. triples];
        _waves = new int[Side * Side];
        for (int i = 0; i < _waves.Length; i++)
            _waves[i] = i < Side ? ConstantWave : Cosine((2 * (i % Side) + 1) * (i / Side) * (Square.MaxSide / Side));
    }

    public int Side { get; }

    public int Count => _upright.Length;

    /// <summary>The frequencies that a <see cref="ColourTurn"/> turns.</summary>
    public ColourTriple[] Triples { get; }

    /// <summary>The DCT's waves, one to a row. Every size has the amplitude of the 8×8 DCT, so a point's range does not grow.</summary>
    public ReadOnlySpan<int> Waves => _waves;

    // 2^11 × cos(i × π / 128).
    private static ReadOnlySpan<short> Cosines =>
    [
        2048, 2047, 2046, 2042, 2038, 2033, 2026, 2018, 2009, 1998, 1987, 1974, 1960, 1945, 1928, 1911, 1892, 1872,
        1851, 1829, 1806, 1782, 1757, 1730, 1703, 1674, 1645, 1615, 1583, 1551, 1517, 1483, 1448, 1412, 1375, 1338,
        1299, 1260, 1220, 1179, 1138, 1096, 1053, 1009, 965, 921, 876, 830, 784, 737, 690, 642, 595, 546, 498, 449, 400,
        350, 301, 251, 201, 151, 100, 50, 0,
    ];

    public static Axes At(int scale) => ByScale[scale] ??= new Axes(scale);

    public static int CountAt(int scale) => Math.Min(192 << (2 * scale), MaxCount);

    public ReadOnlySpan<Frequency> Frequencies(bool transposed) => transposed ? _transposed : _upright;

    /// <summary>Where each axis lies in a spectrum of three planes, each row by row.</summary>
    public ReadOnlySpan<short> Places(bool transposed) => transposed ? _transposedPlaces : _uprightPlaces;

    /// <summary>One more than the highest frequency kept in a plane.</summary>
    public int Extent(int plane) => _extents[plane];

    private static int Cosine(int angle)
    {
        angle = Math.Min(angle % 256, 256 - angle % 256);
        return angle <= 64 ? Cosines[angle] : -Cosines[128 - angle];
    }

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
                    keys[(plane * side + v) * side + u] = (rank << 14) | (plane << 12) | (v << 6) | u;
                }
            }
        }

        Array.Sort(keys);
        var order = new Frequency[CountAt(scale)];
        for (int axis = 0; axis < order.Length; axis++)
        {
            int plane = (keys[axis] >> 12) & 3, v = (keys[axis] >> 6) & 63, u = keys[axis] & 63;
            order[axis] = new Frequency((byte)plane, (byte)u, (byte)v, (byte)Bands.Of(plane, u, v, side));
        }

        return order;
    }
}
