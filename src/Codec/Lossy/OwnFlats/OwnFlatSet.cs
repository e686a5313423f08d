using OmegaK.Codec.Lossy.Blocks;

namespace OmegaK.Codec.Lossy.OwnFlats;

/// <summary>A file's own flats. At each scale, their labels follow those of the dictionary's flats.</summary>
internal sealed class OwnFlatSet
{
    private readonly int[] _firsts = new int[Square.Scales + 1];
    private byte[]? _section;

    /// <param name="flats">In order of scale.</param>
    public OwnFlatSet(OwnFlat[] flats)
    {
        Flats = flats;
        for (int flat = 0; flat < flats.Length; flat++)
            _firsts.AsSpan(flats[flat].Record.Scale + 1).Fill(flat + 1);
    }

    /// <summary>As the file stores them.</summary>
    public byte[] Section => _section ??= OwnFlatSection.Write([.. Flats.Select(flat => flat.Record)]);

    public OwnFlat[] Flats { get; }

    /// <summary>The number of flats for smaller squares.</summary>
    public int First(int scale) => _firsts[scale];

    public ReadOnlySpan<OwnFlat> At(int scale) => Flats.AsSpan(First(scale)..First(scale + 1));
}
