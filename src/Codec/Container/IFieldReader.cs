namespace OmegaK.Codec.Container;

/// <summary>Gives the fields that start a tile or a band: from a file, or from bytes that may be no such start at all.</summary>
internal interface IFieldReader
{
    const int MaxNumberBytes = 4;

    byte Byte();

    /// <summary>Reads what <see cref="CheckedWriter.Number"/> wrote.</summary>
    int Number();
}
