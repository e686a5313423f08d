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
        (PictureInfo info, Orientation orientation) = Upright(stored.Info, warn, turner, known);
        return new OrientedReader(info, stored, orientation) { _openAgain = openAgain };
    }

    /// <summary>What a stored picture is once it is upright, and the orientation that takes its pixels there.</summary>
    public static (PictureInfo Info, Orientation Orientation) Upright(
        PictureInfo stored, Action<Loss>? warn = null, FileTurner? turner = null, Orientation? known = null)
    {
        PictureInfo info = ExifColour.Apply(IccProfiles.DropUnsuitable(stored, warn));
        Orientation orientation = known ?? Orientation.Of(info.Metadata);
        return (orientation.Apply(info, warn, turner), orientation);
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
