using OmegaK.Codec;
using OmegaK.ImageSharp.Reading;

namespace OmegaK.ImageSharp.Writing;

/// <summary>The pixel data of formats that store rows as they are.</summary>
internal static class RawRows
{
    /// <summary>Large enough that system calls do not count, and small enough to stay in the cache.</summary>
    private const int BatchBytes = 1 << 18;

    public static int RowsPerBatch(PictureInfo info) => Math.Clamp(BatchBytes / info.RowBytes, 1, info.Height);

    public static void Copy(PictureReader source, Stream output, bool bigEndian)
    {
        PictureInfo info = source.Info;
        int batch = RowsPerBatch(info);
        byte[] buffer = new byte[batch * info.RowBytes];
        for (int y = 0; y < info.Height; y += batch)
        {
            Span<byte> rows = buffer.AsSpan(0, Math.Min(batch, info.Height - y) * info.RowBytes);
            source.ReadRows(rows);
            if (info.BitDepth == 16)
                Samples.Reorder(rows, bigEndian);
            output.Write(rows);
        }
    }
}
