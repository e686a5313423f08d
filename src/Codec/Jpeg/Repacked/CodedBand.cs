using OmegaK.Codec.Container;

namespace OmegaK.Codec.Jpeg.Repacked;

/// <summary>A band as it lies in a file.</summary>
/// <param name="Coefficients">The chunk of the coefficient model.</param>
/// <param name="Quirks">The chunk of a <see cref="QuirkWriter"/>.</param>
internal sealed record CodedBand(byte[] Coefficients, byte[] Quirks)
{
    /// <summary>This very object marks a band that a damaged file has lost.</summary>
    public static CodedBand Missing { get; } = new([], []);

    public int Bytes => Coefficients.Length + Quirks.Length;
}

/// <summary>The fields that start a <see cref="CodedBand"/>: the lengths of its chunks.</summary>
internal readonly record struct BandHead(int Coefficients, int Quirks)
{
    public int Bytes => Coefficients + Quirks;

    public static BandHead Read(IFieldReader fields) => new(fields.Number(), fields.Number());
}
