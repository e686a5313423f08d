namespace OmegaK.Codec.Container;

/// <summary>What the fields that start a <see cref="CodedTile"/> say of it: its kind, and the lengths of its chunks.</summary>
/// <param name="Prefix">The byte after the mark, if there is one.</param>
internal readonly record struct TileOutline(
    bool IsLossless, int Length, int? Alpha, int? Ink, Enlargement? Enlargement = null, int? Prefix = null)
{
    public ChunkKind Kind => Prefix is { } prefix && Enum.IsDefined((ChunkKind)prefix) ? (ChunkKind)prefix : ChunkKind.Serial;

    public int Bytes => Length + (Alpha ?? 0) + (Ink ?? 0);

    /// <summary>Takes the fields as they come. <see cref="Checked"/> says whether they can be right.</summary>
    public static TileOutline Read(IFieldReader fields, FileHeader header)
    {
        int size = fields.Number();
        int? prefix = size == CodedTile.PrefixMark && (header.Features & CodedTile.PrefixFeatures) != 0 ? fields.Byte() : null;
        int? ink = prefix == CodedTile.InkPrefix ? fields.Number() : null;
        Enlargement? enlargement = prefix == CodedTile.EnlargementPrefix ? Enlargement.Read(fields) : null;
        (int length, int isLossless) = Math.DivRem(prefix is null ? size : fields.Number(), 2);
        int? alpha = isLossless == 0 && header.Info.HasAlpha ? fields.Number() : null;
        return new(isLossless == 1, length, alpha, ink, enlargement, prefix);
    }

    public TileOutline Checked(FileHeader header)
    {
        string? fault = Enlargement is { Across.IsValid: false } or { Down.IsValid: false } ? "a tile's factor is wrong"
            : Prefix is not null && !SuitsPrefix(header) ? "a tile's prefix does not suit it"
            : !IsLossless && header.Lossy is null ? "it has a lossy tile and no lossy header"
            : Bytes > Limits.MaxTileBytes ? "a tile is too long"
            : null;
        return fault is null ? this : throw new OmkException($"the file is damaged: {fault}");
    }

    private bool SuitsPrefix(FileHeader header) => Kind == ChunkKind.Serial
        ? header.Features.HasFlag(Features.Screens)
            && (IsLossless ? Enlargement is not null : Ink is not null && header.Info.BitDepth == 8)
        : header.Features.HasFlag(Features.ChunkKinds) && IsLossless && header.Lossy is null;
}
