namespace OmegaK.Codec.Reading;

/// <summary>A reader that makes one row at a time.</summary>
internal abstract class RowReader(PictureInfo info) : PictureReader(info)
{
    private int _next;

    public sealed override void ReadRows(Span<byte> rows)
    {
        int rowBytes = Info.RowBytes;
        ArgumentOutOfRangeException.ThrowIfGreaterThan(rows.Length / rowBytes, Info.Height - _next);
        for (; !rows.IsEmpty; rows = rows[rowBytes..])
            ReadRow(_next++, rows[..rowBytes]);
    }

    /// <summary>Fills row <paramref name="y"/>. Rows are asked for once each, from the top.</summary>
    protected abstract void ReadRow(int y, Span<byte> row);
}
