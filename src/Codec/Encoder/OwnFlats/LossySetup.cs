using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.OwnFlats;

/// <summary>Settles what the lossy tiles of one file share, and gives their encoder for any step.</summary>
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

    /// <summary>The flats are learned once. Only their centres are rounded anew for each step.</summary>
    public LossyEncoder EncoderAt(double logStep)
    {
        if (logStep == _learned.LogStep)
            return _learned.Encoder;
        var plain = LossyEncoder.For(_options, _isGrey, logStep);
        return plain.With(FlatDraft.Round(_flats, plain.Codebook.Header.LogStep));
    }
}
