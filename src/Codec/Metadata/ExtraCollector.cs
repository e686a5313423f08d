using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Metadata;

/// <summary>Gathers a file's extras. None is worth refusing a picture for, so losing one is only a warning.</summary>
internal sealed class ExtraCollector(Action<Loss>? warn, MemoryBudget memory)
{
    /// <summary>This leaves room within the format's limit for any ordinary profile, EXIF and XMP.</summary>
    private const int MaxBytes = Limits.MaxMetadataBytes - (1 << 20);

    private readonly List<Extra> _extras = [];
    private long _bytes;

    public IReadOnlyList<Extra> Extras => _extras.Count == 0 ? [] : _extras;

    /// <summary>Whether there is room for an extra whose body has not been read yet. If not, it is reported as lost.</summary>
    public bool Admits(Extra extra, long bodyBytes)
    {
        bool fits = _extras.Count < Limits.MaxExtras && _bytes + ExtraList.SizeOf(extra) + bodyBytes <= MaxBytes;
        if (!fits)
            Drop(extra, $"is over the limit of {Limits.MaxMetadataBytes >> 20} MiB on metadata");
        return fits;
    }

    public void Add(Extra extra)
    {
        if (!extra.IsValid)
        {
            warn?.Invoke(new("a piece of metadata has no valid name, and was dropped", "unknown"));
        }
        else if (Admits(extra, 0))
        {
            memory.Take(ExtraList.SizeOf(extra), "the metadata");
            _bytes += ExtraList.SizeOf(extra);
            _extras.Add(extra);
        }
    }

    public void AddComment(ReadOnlyMemory<byte> text)
    {
        if (text.Span.ContainsAnyExcept((byte)0))
            Add(new(ExtraKind.Comment, "", text));
    }

    public void Drop(Extra extra, string cause) => warn?.Invoke(Inventory.LossOf(extra, $"{cause}, and was dropped"));
}
