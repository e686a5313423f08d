using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.OwnFlats;
using OmegaK.Codec.OwnFlats.Learning;

namespace OmegaK.Codec.Streaming;

/// <summary>What the lossy tiles of one file share: how the encoder settles it, and how the file's header holds it.</summary>
internal sealed class LossySetup
{
    private readonly EncoderOptions _options;
    private readonly bool _isGrey;
    private readonly FlatDraft[] _flats;
    private readonly (double LogStep, LossyEncoder Encoder) _learned;

    private LossySetup(EncoderOptions options, bool isGrey, FlatDraft[] flats, (double, LossyEncoder) learned) =>
        (_options, _isGrey, _flats, _learned) = (options, isGrey, flats, learned);

    /// <summary>Whether there are own flats that were not asked for, and so must never make the file larger.</summary>
    public bool HasOptionalFlats => _flats.Length > 0 && _options.Clusters is null;

    /// <summary>Called once for a file, before any of it is written.</summary>
    /// <param name="sample">Holds the whole picture, or its first strip where it streams.</param>
    /// <param name="grid">The tiles of the whole picture.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="logStep">The step of the file, or an estimate of it where a search for a target follows.</param>
    /// <param name="job">The threads to use. It reports no progress.</param>
    public static LossySetup Learn(BandEncoder sample, TileGrid grid, EncoderOptions options, double logStep, Job job)
    {
        bool isGrey = sample.Colour.Info.ColourChannels == 1;
        var plain = LossyEncoder.For(options, isGrey, logStep);
        FlatTrial? best = OwnFlatLearner.Learn(sample, grid, plain, options, job);
        return new(options, isGrey, best?.Flats ?? [], (logStep, best?.Encoder ?? plain));
    }

    /// <summary>The bytes that stand for a codebook in <see cref="FileHeader.Lossy"/>.</summary>
    public static byte[] Write(Codebook codebook) => [.. codebook.Header.ToBytes(), .. codebook.Own.Section];

    /// <summary>The part of a lossy file's header that can be read without its dictionary.</summary>
    public static LossyHeader ReadHeader(FileHeader header) =>
        LossyHeader.Parse(header.Lossy.AsSpan(..^OwnSection(header).Length));

    /// <summary>What follows the lossy header's fixed part.</summary>
    public static ReadOnlyMemory<byte> OwnSection(FileHeader header) =>
        header.Lossy?.Length > LossyHeader.Length ? header.Lossy.AsMemory(LossyHeader.Length) : default;

    /// <summary>The inverse of <see cref="Write"/>.</summary>
    /// <param name="header">The header of a lossy file.</param>
    /// <param name="trained">The dictionary that the user supplied, if any.</param>
    public static Codebook Read(FileHeader header, FlatDictionary? trained)
    {
        LossyHeader lossy = ReadHeader(header);
        bool isGrey = header.Info.ColourChannels == 1;
        return new Codebook(lossy, Find(lossy.DictionaryId, trained).Content, isGrey, OwnFlatSection.Read(OwnSection(header)));
    }

    /// <summary>The flats are learned once. Only their centres are rounded anew for each step.</summary>
    public LossyEncoder EncoderAt(double logStep)
    {
        if (logStep == _learned.LogStep)
            return _learned.Encoder;
        var plain = LossyEncoder.For(_options, _isGrey, logStep);
        return plain.With(FlatDraft.Round(_flats, plain.Codebook.Header.LogStep));
    }

    private static FlatDictionary Find(uint id, FlatDictionary? trained)
    {
        if (trained?.Id == id)
            return trained;
        if (FlatDictionary.BuiltIn.Id == id)
            return FlatDictionary.BuiltIn;
        throw new OmkException(trained is null || trained.Id == FlatDictionary.BuiltIn.Id
            ? $"the file needs the trained dictionary {id:x8}, and none was given"
            : $"the file needs the trained dictionary {id:x8}, not {trained.Id:x8}");
    }
}
