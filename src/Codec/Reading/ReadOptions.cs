using OmegaK.Codec.Container;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Reading;

/// <summary>What a reader accepts.</summary>
internal sealed record ReadOptions
{
    /// <summary>Accept an animation or a multi-page file, and keep its first image.</summary>
    public bool FirstFrame { get; init; }

    /// <summary>Accept a JPEG stream of two components, which means nothing outside a TIFF file.</summary>
    public bool AnyComponents { get; init; }

    public long MaxPixels { get; init; } = Limits.DefaultMaxPixels;

    /// <summary>Pays for whatever the file makes its reader hold.</summary>
    public MemoryBudget Memory { get; init; } = new(MemoryBudget.DefaultLimit);

    /// <summary>Told of anything in the file that is left behind.</summary>
    public Action<Loss>? Warn { get; init; }

    /// <summary>Checks a header's size against the limits, before any memory is taken for it.</summary>
    public (int Width, int Height) CheckSize(long width, long height)
    {
        if (width < 1 || height < 1)
            throw new OmkException($"the header gives an impossible size of {width}×{height} pixels");
        if (width > MaxPixels / height)
            throw new OmkException($"{width}×{height} pixels are over the limit of {MaxPixels:N0} (see --max-pixels)");
        if (width > Limits.MaxSide || height > Limits.MaxSide)
            throw new OmkException($"{width}×{height} pixels are over the limit of {Limits.MaxSide:N0} a side");
        return ((int)width, (int)height);
    }

    /// <summary>Refuses a file of several images, unless the first alone was asked for.</summary>
    public void CheckSingleImage(bool hasMore, string what)
    {
        if (hasMore && !FirstFrame)
            throw new OmkException($"this is {what}; --first-frame keeps its first image alone");
        if (hasMore)
            Warn?.Invoke(new("the images after the first went as asked", "frames") { IsAsked = true });
    }
}
