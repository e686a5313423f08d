using System.Drawing;
using OmegaK.Codec.Container;

namespace OmegaK.Codec;

/// <summary>How to decode a file.</summary>
public sealed record DecoderOptions
{
    /// <summary>
    /// The part of the picture to decode, to the same pixels as a full decode. Only the tiles it needs are read.
    /// </summary>
    public Rectangle? Crop { get; init; }

    /// <summary>The trained dictionary, for files that were encoded with one. Other files do not use it.</summary>
    public FlatDictionary? Dictionary { get; init; }

    /// <summary>The most pixels to decode; a larger picture or crop is refused. The default is 1,000 megapixels.</summary>
    public long MaxPixels { get; init; } = Limits.DefaultMaxPixels;

    /// <summary>The most threads to use; by default, one for each core. The pixels do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives the share of the work that is done, rising from 0 to 1, possibly on other threads.</summary>
    public IProgress<double>? Progress { get; init; }

    internal void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxPixels, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
    }
}
