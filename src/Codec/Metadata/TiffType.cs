namespace OmegaK.Codec.Metadata;

/// <summary>The type of a TIFF field's values.</summary>
internal enum TiffType
{
    Byte = 1,
    Text,
    Short,
    Long,
    Rational,
    SignedByte,
    Undefined,
    SignedShort,
    SignedLong,
    SignedRational,
    Float,
    Double,
    Directory,
    Long8 = 16,
    SignedLong8,
    Directory8,
}

internal static class TiffTypeSizes
{
    /// <summary>The bytes of one number, which byte order applies to; 0 for an unknown type.</summary>
    public static int NumberBytes(this TiffType type) => type switch
    {
        TiffType.Byte or TiffType.Text or TiffType.SignedByte or TiffType.Undefined => 1,
        TiffType.Short or TiffType.SignedShort => 2,
        TiffType.Double or TiffType.Long8 or TiffType.SignedLong8 or TiffType.Directory8 => 8,
        >= TiffType.Long and <= TiffType.Directory => 4,
        _ => 0,
    };

    /// <summary>The bytes of one value: a rational is two numbers.</summary>
    public static int ValueBytes(this TiffType type) =>
        type.NumberBytes() * (type is TiffType.Rational or TiffType.SignedRational ? 2 : 1);
}
