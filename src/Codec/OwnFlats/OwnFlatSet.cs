using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.OwnFlats;

/// <summary>A file's own flats. At each scale, their labels follow those of the dictionary's flats.</summary>
internal sealed class OwnFlatSet
{
    private readonly int[] _firsts = new int[Square.Scales + 1];
    private readonly IReadOnlyList<FlatRecord> _records;
    private byte[]? _section;

    /// <param name="records">In order of scale.</param>
    /// <param name="codebook">Gives the step and the plain flats.</param>
    public OwnFlatSet(IReadOnlyList<FlatRecord> records, Codebook codebook)
    {
        _records = records;
        Flats = new OwnFlat[records.Count];
        for (int flat = 0; flat < Flats.Length; flat++)
        {
            Flats[flat] = new OwnFlat(records[flat], codebook);
            _firsts.AsSpan(records[flat].Scale + 1).Fill(flat + 1);
        }
    }

    /// <summary>As the file stores them.</summary>
    public byte[] Section => _section ??= OwnFlatSection.Write(_records);

    public OwnFlat[] Flats { get; }

    /// <summary>The number of flats for smaller squares.</summary>
    public int First(int scale) => _firsts[scale];

    public ReadOnlySpan<OwnFlat> At(int scale) => Flats.AsSpan(First(scale)..First(scale + 1));
}
