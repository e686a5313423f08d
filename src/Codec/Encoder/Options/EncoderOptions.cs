using OmegaK.Clustering;
using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Options;
using OmegaK.Codec.Jpeg.Repacked;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec;

/// <summary>How to encode a picture. The defaults suit a photo that people will look at.</summary>
public sealed record EncoderOptions
{
    /// <summary>The most axes that the clustering of own flats looks at. Every size of square has as many.</summary>
    internal const int ClusteredAxes = 192;

    /// <summary>What to aim for. The default is quality 75.</summary>
    public Target Target { get; init; } = Target.Quality(75);

    /// <summary>Time against size, from 1 (fastest) to 9 (smallest). The default is 5.</summary>
    public int Effort { get; init; } = 5;

    /// <summary>
    /// The kind of error to keep low. By default, squared error for a PSNR or error target, else what people see.
    /// </summary>
    public Tune? Tune { get; init; }

    /// <summary>Where the flats of a lossy file come from. The default is the built-in dictionary.</summary>
    public FlatDictionary Dictionary { get; init; } = FlatDictionary.BuiltIn;

    /// <summary>How many flats to learn and store in the file, from 0 to 16,384. By default, as many as pay.</summary>
    public int? Clusters { get; init; }

    /// <summary>The weights ω of the clustering that learns those flats. By default, the encoder's own choice.</summary>
    public Weights? Weights { get; init; }

    /// <summary>The seed of the clustering that learns those flats.</summary>
    public int Seed { get; init; }

    /// <summary>Whether to drop EXIF, XMP, other metadata and attachments. Colour information and resolution stay.</summary>
    public bool StripMetadata { get; init; }

    /// <summary>
    /// Whether to put a preview first, at an eighth of each side and for under 5% more bytes. The file is then held in memory.
    /// </summary>
    public bool Progressive { get; init; }

    /// <summary>Whether the file must decode as fast as one of the default effort, however high the effort is.</summary>
    public bool FastDecode { get; init; }

    /// <summary>
    /// The latest format that the file may need, 1 or 2. The default is 2. With 1, the first release's decoder opens the file.
    /// </summary>
    public int FormatVersion { get; init; } = 2;

    /// <summary>Whether to fill in <see cref="EncodeResult.Psnr"/> even where that costs a decode.</summary>
    public bool MeasurePsnr { get; init; }

    /// <summary>
    /// The most bytes to hold at once, beside a picture that is in memory already. The default is 8 GB. Near the limit
    /// fewer threads are used, to the same result, and what still does not fit is refused.
    /// </summary>
    public long MaxMemory { get; init; } = MemoryBudget.DefaultLimit;

    /// <summary>The most threads to use; by default, one for each core. The file's bytes do not depend on it.</summary>
    public int Threads { get; init; } = Environment.ProcessorCount;

    /// <summary>Receives the share of the work that is done, rising from 0 to 1, possibly on other threads.</summary>
    public IProgress<double>? Progress { get; init; }

    /// <summary>A budget that is shared with other work on the picture, in place of <see cref="MaxMemory"/>.</summary>
    internal MemoryBudget? Memory { get; init; }

    /// <summary>Told of what is stripped.</summary>
    internal Action<Loss>? Warn { get; init; }

    /// <summary>The side of a tile, a multiple of 64.</summary>
    internal int TileSide { get; init; } = Limits.MaxTileSide;

    /// <summary>The blocks that a band of a repacked JPEG should have.</summary>
    internal int BandBlocks { get; init; } = BandLayout.UsualBlocks;

    /// <summary>Whether tiles may be inked or enlarged. For rows that stream, the first strip decides.</summary>
    internal bool UsesPrefixes { get; init; } = true;

    /// <summary>Whether a tile that has been through the codec before may get finer steps. Frames must all be alike.</summary>
    internal bool SparesWorn { get; init; } = true;

    /// <summary>The encoder fills this in, once it has looked at the picture.</summary>
    internal SampleForm Form { get; init; } = new();

    internal Tune ImpliedTune =>
        Tune ?? (Target.Kind is TargetKind.Psnr or TargetKind.Error ? Codec.Tune.Psnr : Codec.Tune.Perceptual);

    /// <summary>A flat that fills the space cannot tell clusters apart.</summary>
    internal static bool HasRoomFor(Weights weights) => weights.Values.Take(ClusteredAxes).Any(weight => weight > 0);

    internal MemoryBudget OpenBudget() => Memory ?? new(MaxMemory);

    /// <summary>These options, checked, and without the tools that their format lacks.</summary>
    internal EncoderOptions Checked()
    {
        Validate();
        return FormatVersion == 1 ? this with { Dictionary = Dictionary.ForFormat1(), UsesPrefixes = false } : this;
    }

    /// <summary>Refuses what only format 2 can hold, if the file must be in format 1.</summary>
    internal void RequireFormat2(string what)
    {
        if (FormatVersion == 1)
            throw new OmkException($"format 1 cannot hold {what}");
    }

    private void Validate()
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(FormatVersion, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(FormatVersion, 2);
        ArgumentNullException.ThrowIfNull(Target);
        ArgumentNullException.ThrowIfNull(Dictionary);
        ArgumentOutOfRangeException.ThrowIfLessThan(Effort, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Effort, 9);
        ArgumentOutOfRangeException.ThrowIfLessThan(MaxMemory, 1);
        ArgumentOutOfRangeException.ThrowIfLessThan(Threads, 1);
        ArgumentOutOfRangeException.ThrowIfNegative(Clusters ?? 0, nameof(Clusters));
        ArgumentOutOfRangeException.ThrowIfGreaterThan(Clusters ?? 0, OwnFlatSection.MaxFlats, nameof(Clusters));
        if (Weights is not null && !HasRoomFor(Weights))
            throw new ArgumentException($"The weights must include a dimension below {ClusteredAxes}.");
        if (!Enum.IsDefined(ImpliedTune))
            throw new ArgumentException($"There is no tune {Tune}.");
    }
}
