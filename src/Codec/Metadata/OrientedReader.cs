using OmegaK.Codec.Reading;

namespace OmegaK.Codec.Metadata;

/// <summary>The last step of reading any file: applies its orientation to the pixels, and resets the tag.</summary>
internal sealed class OrientedReader : RowReader
{
    private readonly PictureReader _stored;
    private readonly Orientation _orientation;
    private Func<PictureReader>? _openAgain;
    private Picture? _whole;

    private OrientedReader(PictureInfo info, PictureReader stored, Orientation orientation) : base(info) =>
        (_stored, _orientation, Memory) = (stored, orientation, stored.Memory);

    /// <summary>Takes over <paramref name="stored"/>, and disposes of it.</summary>
    /// <param name="openAgain">Gives another reader like <paramref name="stored"/>.</param>
    /// <param name="known">The orientation, if it is not to be taken from the metadata.</param>
    public static OrientedReader Over(
        PictureReader stored,
        Action<Loss>? warn = null,
        Func<PictureReader>? openAgain = null,
        FileTurner? turner = null,
        Orientation? known = null)
    {
        PictureInfo info = ExifColour.Apply(IccProfiles.DropUnsuitable(stored.Info, warn));
        Orientation orientation = known ?? Orientation.Of(info.Metadata);
        return new OrientedReader(orientation.Apply(info, warn, turner), stored, orientation) { _openAgain = openAgain };
    }

    internal override PictureReader? OpenAgain() => _whole?.OpenReader() ?? _openAgain?.Invoke();

    protected override void ReadRow(int y, Span<byte> row)
    {
        if (_orientation.IsUpright)
            _stored.ReadRows(row);
        else
            _orientation.CopyRow(_whole ??= _stored.ReadAll(), y, row);
    }

    protected override void Dispose(bool disposing)
    {
        if (disposing)
            _stored.Dispose();
        base.Dispose(disposing);
    }
}
