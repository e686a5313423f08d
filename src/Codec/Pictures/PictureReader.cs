namespace OmegaK.Codec;

/// <summary>A picture that arrives row by row from the top, so that it never has to be in memory at once.</summary>
/// <param name="info">The size, layout and metadata of the picture.</param>
public abstract class PictureReader(PictureInfo info) : IDisposable
{
    /// <summary>The size, layout and metadata.</summary>
    public PictureInfo Info { get; } = info;

    /// <summary>Fills <paramref name="rows"/> with the next whole rows, laid out as in a <see cref="Picture"/>.</summary>
    /// <exception cref="OmkException">The source is damaged.</exception>
    public abstract void ReadRows(Span<byte> rows);

    /// <summary>Reads the whole picture. No row may have been read yet.</summary>
    /// <exception cref="OmkException">The source is damaged, or too large for one array.</exception>
    public virtual Picture ReadAll()
    {
        var picture = new Picture(Info);
        ReadRows(picture.Samples.Span);
        return picture;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Releases what the reader holds.</summary>
    protected virtual void Dispose(bool disposing) { }
}
