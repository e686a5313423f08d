using OmegaK.Codec;
using OmegaK.ImageSharp.Metadata;

namespace OmegaK.ImageSharp.Reading;

/// <summary>The last step of reading any file: applies its orientation to the pixels, and resets the tag.</summary>
internal sealed class UprightReader : RowReader
{
    private readonly PictureReader _stored;
    private readonly ByteSource? _source;
    private readonly Orientation _orientation;
    private Picture? _whole;

    private UprightReader(PictureInfo info, PictureReader stored, ByteSource? source, Orientation orientation) : base(info) =>
        (_stored, _source, _orientation) = (stored, source, orientation);

    /// <summary>Takes over <paramref name="stored"/> and the <paramref name="source"/> that it reads.</summary>
    public static UprightReader Over(PictureReader stored, ByteSource? source = null, Action<string>? warn = null)
    {
        PictureInfo info = IccProfiles.DropUnsuitable(stored.Info, warn);
        var orientation = Orientation.Of(info.Metadata);
        return new UprightReader(orientation.Apply(info), stored, source, orientation);
    }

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
        {
            _stored.Dispose();
            _source?.Dispose();
        }
        base.Dispose(disposing);
    }
}
