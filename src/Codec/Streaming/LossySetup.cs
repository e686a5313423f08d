using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;

namespace OmegaK.Codec.Streaming;

/// <summary>What the lossy tiles of one file share: how the encoder settles it, and how the file's header holds it.</summary>
internal sealed class LossySetup
{
    private readonly EncoderOptions _options;
    private readonly bool _isGrey;

    private LossySetup(EncoderOptions options, bool isGrey) => (_options, _isGrey) = (options, isGrey);

    /// <summary>Called once for a file, before any of it is written.</summary>
    /// <param name="sample">The whole picture, or its first band where it streams.</param>
    /// <param name="options">What the user asked for.</param>
    /// <param name="logStep">The step of the file, or an estimate of it where a search for a target follows.</param>
    /// <param name="job">The threads to use. It reports no progress.</param>
    public static LossySetup Learn(Picture sample, EncoderOptions options, double logStep, Job job) =>
        new(options, sample.Info.ColourChannels == 1);

    /// <summary>The bytes that stand for a codebook in <see cref="FileHeader.Lossy"/>.</summary>
    public static byte[] Write(Codebook codebook) => codebook.Header.ToBytes();

    /// <summary>The part of a lossy file's header that can be read without its dictionary.</summary>
    public static LossyHeader ReadHeader(FileHeader header) => LossyHeader.Parse(header.Lossy);

    /// <summary>The inverse of <see cref="Write"/>.</summary>
    /// <param name="header">The header of a lossy file.</param>
    /// <param name="trained">The dictionary that the user supplied, if any.</param>
    public static Codebook Read(FileHeader header, FlatDictionary? trained)
    {
        LossyHeader lossy = ReadHeader(header);
        return new Codebook(lossy, Find(lossy.DictionaryId, trained).Content, header.Info.ColourChannels == 1);
    }

    public LossyEncoder EncoderAt(double logStep) => LossyEncoder.For(_options, _isGrey, logStep);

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
