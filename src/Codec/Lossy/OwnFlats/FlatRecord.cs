namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>A flat as a file stores it.</summary>
/// <param name="Scale">The size of the squares that may lie on it.</param>
/// <param name="IsFixed">Whether its blocks are taken as they stand. If not, it leans on the plain flat's centre.</param>
/// <param name="Fineness">How many notches the centre's step lies below the file's.</param>
/// <param name="Centre">The centre's leading coordinates, in that step. The rest are zero.</param>
/// <param name="Basis">One reflection for each dimension.</param>
/// <param name="Shifts">How its levels differ from the plain flat's.</param>
internal sealed record FlatRecord(int Scale, bool IsFixed, int Fineness, int[] Centre, Reflection[] Basis, LevelShifts Shifts)
{
    public const int MaxDimension = 64;

    /// <summary>Keeps the logarithm of the centre's step positive.</summary>
    public const int MaxFineness = 24;

    public const int MaxCentreLevel = 1 << 20;

    public int Dimension => Basis.Length;

    /// <summary>What the encoder expects the flat's label to cost. It is not stored.</summary>
    public float LabelBits { get; init; }
}
