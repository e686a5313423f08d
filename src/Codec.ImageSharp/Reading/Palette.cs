namespace OmegaK.ImageSharp.Reading;

/// <summary>Up to 256 colours. An index that the file never defined is opaque black, as browsers show it.</summary>
internal sealed class Palette
{
    public const int MaxColours = 256;

    private readonly byte[] _rgba = new byte[4 * MaxColours];

    public Palette()
    {
        for (int i = 0; i < MaxColours; i++)
            SetAlpha(i, byte.MaxValue);
    }

    /// <summary>From red, green and blue bytes.</summary>
    public static Palette FromRgb(ReadOnlySpan<byte> rgb)
    {
        var palette = new Palette();
        for (int i = 0; i < Math.Min(rgb.Length / 3, MaxColours); i++)
            palette.SetColour(i, rgb[3 * i], rgb[3 * i + 1], rgb[3 * i + 2]);
        return palette;
    }

    public Palette Copy()
    {
        var copy = new Palette();
        _rgba.CopyTo(copy._rgba, 0);
        return copy;
    }

    public void SetColour(int index, byte red, byte green, byte blue) =>
        (_rgba[4 * index], _rgba[4 * index + 1], _rgba[4 * index + 2]) = (red, green, blue);

    public void SetAlpha(int index, byte alpha) => _rgba[4 * index + 3] = alpha;

    /// <summary>Writes the first <paramref name="channels"/> of red, green, blue and alpha for each index.</summary>
    public void Expand(ReadOnlySpan<byte> indices, Span<byte> row, int channels)
    {
        int at = 0;
        foreach (byte index in indices)
        {
            for (int c = 0; c < channels; c++)
                row[at++] = _rgba[4 * index + c];
        }
    }
}
