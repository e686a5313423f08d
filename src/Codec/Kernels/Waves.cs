namespace OmegaK.Codec.Kernels;

/// <summary>
/// The DCT's waves for one size. Every size has the amplitude of the 8×8 DCT, so a point's range does not grow.
/// </summary>
internal sealed class Waves
{
    public const int Bits = 12;

    /// <summary>The largest size that the table of cosines is fine enough for.</summary>
    public const int MaxSide = 64;

    // 2^12 / √8.
    private const int Constant = 1448;

    private readonly int[] _across, _down;

    public Waves(int side)
    {
        Side = side;
        int half = side / 2;
        (_across, _down) = (new int[half * side], new int[side * half]);
        for (int pair = 0; pair < half; pair++)
        {
            for (int x = 0; x < side; x++)
            {
                _across[pair * side + x % 2 * half + x / 2] =
                    _down[x * half + pair] = PairLanes.Pack(At(2 * pair, x), At(2 * pair + 1, x));
            }
        }
    }

    public int Side { get; }

    /// <summary>A row for each pair of frequencies, with its even positions first.</summary>
    public ReadOnlySpan<int> Across => _across;

    /// <summary>A row of pairs of frequencies for each position.</summary>
    public ReadOnlySpan<int> Down => _down;

    // 2^11 × cos(i × π / 128).
    private static ReadOnlySpan<short> Cosines =>
    [
        2048, 2047, 2046, 2042, 2038, 2033, 2026, 2018, 2009, 1998, 1987, 1974, 1960, 1945, 1928, 1911, 1892, 1872,
        1851, 1829, 1806, 1782, 1757, 1730, 1703, 1674, 1645, 1615, 1583, 1551, 1517, 1483, 1448, 1412, 1375, 1338,
        1299, 1260, 1220, 1179, 1138, 1096, 1053, 1009, 965, 921, 876, 830, 784, 737, 690, 642, 595, 546, 498, 449, 400,
        350, 301, 251, 201, 151, 100, 50, 0,
    ];

    public int At(int frequency, int position)
    {
        int angle = (2 * position + 1) * frequency * (MaxSide / Side) % 256;
        angle = Math.Min(angle, 256 - angle);
        return frequency == 0 ? Constant : angle <= 64 ? Cosines[angle] : -Cosines[128 - angle];
    }
}
