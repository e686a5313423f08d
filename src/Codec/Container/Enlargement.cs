using System.Drawing;

namespace OmegaK.Codec.Container;

/// <summary>How many of a tile's columns, or rows, each stored one stands for.</summary>
/// <param name="Factor">How many.</param>
/// <param name="Cut">How many of the first one's lie before the tile.</param>
internal readonly record struct Stretch(int Factor, int Cut)
{
    public const int MaxFactor = byte.MaxValue;

    /// <summary>The stored column that one of the tile's shows.</summary>
    public int Stored(int place) => (place + Cut) / Factor;

    /// <summary>The first of the tile's columns that shows a stored one.</summary>
    public int Shown(int stored) => Math.Max(stored * Factor - Cut, 0);

    public bool IsValid => Cut < Factor;

    public static Stretch Read(IFieldReader fields) => new(fields.Byte(), fields.Byte());
}

/// <summary>Says that a lossless tile is stored at a fraction of its size, as pixel art can be.</summary>
internal sealed record Enlargement(Stretch Across, Stretch Down)
{
    public const int Length = 4;

    public Size Stored(Size tile) => new(Across.Stored(tile.Width - 1) + 1, Down.Stored(tile.Height - 1) + 1);

    public static Enlargement Read(IFieldReader fields) => new(Stretch.Read(fields), Stretch.Read(fields));

    public void Write(CheckedWriter writer) =>
        writer.Bytes([(byte)Across.Factor, (byte)Across.Cut, (byte)Down.Factor, (byte)Down.Cut]);
}
