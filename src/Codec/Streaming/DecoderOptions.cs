using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>How to decode a file.</summary>
public sealed record DecoderOptions
{
    /// <summary>
    /// The part of the picture to decode, to the same pixels as a full decode. Only the tiles it needs are read. Its
    /// metadata has no thumbnail or other trace of the rest.
    /// </summary>
    public Rectangle? Crop { get; init; }

    /// <summary>
    /// Whether to give the picture at an eighth of each side, with no metadata but its colour. Of a progressive file, only the
    /// header is read. Any other is decoded and shrunk. There can be no crop.
    /// </summary>
    public bool Preview { get; init; }

    /// <summary>
    /// Whether to decode a file that is cut short or damaged, from the parts whose checksums hold. The preview, or else grey,
    /// stands in for the others. The file is held in memory, and so is the picture of a damaged one.
    /// </summary>
    public bool Partial { get; init; }

    /// <summary>With <see cref="Partial"/>, is told once what a damaged file has lost.</summary>
    public Action<FileDamage>? OnDamage { get; init; }

    /// <summary>The trained dictionary, for files that were encoded with one. Other files do not use it.</summary>
    public FlatDictionary? Dictionary { get; init; }

    /// <summary>
    /// The most pixels to decode; a larger picture or crop is refused. The whole frames of an animation count together. The
    /// default is 1,000 megapixels.
    /// </summary>
    public long MaxPixels { get; init; } = Limits.DefaultMaxPixels;

    /// <summary>
    /// The most bytes to hold at once, the returned picture included. The default is 8 GB. Near the limit
    /// fewer threads are used, to the same result, and what still does not fit is refused.
    /// </summary>
    public long MaxMemory { get; init; } = MemoryBudget.DefaultLimit;

    /// <summary>The most threads to use; by default, one for each core. The pixels do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives the share of the work that is done, rising from 0 to 1, possibly on other threads.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>A budget that is shared with other work on the picture, in place of <see cref="MaxMemory"/>.</summary>
    internal MemoryBudget? Memory { get; init; }

    internal MemoryBudget OpenBudget() => Memory ?? new(MaxMemory);

    /// <summary>Told of what a crop, or turning a repacked JPEG, leaves out.</summary>
    internal Action<Loss>? Warn { get; init; }

    /// <summary>Turns the thumbnail of a repacked JPEG that is not upright.</summary>
    internal FileTurner? Turner { get; init; }

    /// <summary>The part of a picture to decode, which is refused if it is outside the picture or too large.</summary>
    internal Rectangle RegionOf(PictureInfo info)
    {
        Rectangle region = Crop ?? new(0, 0, info.Width, info.Height);
        if (region.X < 0 || region.Y < 0 || region.Width < 1 || region.Height < 1
            || region.Width > info.Width - region.X || region.Height > info.Height - region.Y)
        {
            throw new OmkException(
                $"the crop {region.X},{region.Y},{region.Width},{region.Height} is not within {info.Width}×{info.Height} pixels");
        }

        return (long)region.Width * region.Height <= MaxPixels
            ? region
            : throw new OmkException($"{region.Width}×{region.Height} pixels are over the limit of {MaxPixels:N0}");
    }

    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxPixels, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxMemory, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        if (Preview && Crop is not null)
            throw new ArgumentException("A preview cannot be cropped.");
    }
}
