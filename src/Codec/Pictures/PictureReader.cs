using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>A picture that arrives row by row from the top, so that it never has to be in memory at once.</summary>
/// <param name="info">The size, layout and metadata of the picture.</param>
public abstract class PictureReader(PictureInfo info) : IDisposable
{
    /// <summary>The size, layout and metadata.</summary>
    public PictureInfo Info { get; } = info;

    /// <summary>The budget that the reader works under, and that whatever holds its rows should share.</summary>
    internal MemoryBudget Memory { get; set; } = MemoryBudget.Unlimited;

    /// <summary>Fills <paramref name="rows"/> with the next whole rows, laid out as in a <see cref="Picture"/>.</summary>
    /// <exception cref="OmkException">The source is damaged.</exception>
    public abstract void ReadRows(Span<byte> rows);

    /// <summary>Reads the whole picture. No row may have been read yet.</summary>
    /// <exception cref="OmkException">The source is damaged, or too large for one array or for the limit on memory.</exception>
    public virtual Picture ReadAll()
    {
        var picture = Picture.Allocate(Info, Memory, "the whole picture");
        ReadRows(picture.Samples.Span);
        return picture;
    }

    /// <inheritdoc/>
    public void Dispose()
    {
        Dispose(disposing: true);
        GC.SuppressFinalize(this);
    }

    /// <summary>Reads the whole picture under a budget, which need not be the reader's own.</summary>
    internal virtual Picture ReadAll(MemoryBudget memory)
    {
        if (memory != Memory)
            memory.Take(Info.Bytes, "the whole picture");
        return ReadAll();
    }

    /// <summary>
    /// A second reader of the same pixels, in any order, or null where the source cannot be read twice. This reader keeps its
    /// place, but must not be used until the other is disposed.
    /// </summary>
    internal virtual PictureReader? OpenAgain() => null;

    /// <summary>Releases what the reader holds.</summary>
    protected virtual void Dispose(bool disposing) { }
}
