using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>Where a <see cref="StepSearch"/> of the lossy coder starts.</summary>
/// <param name="Step">The step's logarithm, in octaves.</param>
/// <param name="Slope">How much the miss is expected to rise in an octave.</param>
/// <param name="IsSampled">Whether these come from the picture. For a small one, they are those of a typical photo.</param>
internal readonly record struct FirstStep(double Step, double Slope, bool IsSampled)
{
    public const double Finest = (double)StepMap.MinLogStep / Fixed.Octave, Coarsest = (double)StepMap.MaxLogStep / Fixed.Octave;

    private const int MaxTrials = 4, Effort = 2;

    // In octaves. The sample's own error is about half of this.
    private const double NearEnough = 0.4;

    /// <summary>Runs a quick search on a <see cref="Mosaic"/>.</summary>
    public static FirstStep Estimate(Picture picture, Goal goal, EncoderOptions options, Job job)
    {
        double usual = QualityScale.LogStep(75, options) / Fixed.Octave;
        var search = new StepSearch(goal, Finest, Coarsest, usual - goal.TypicalMiss / goal.Slope, goal.Slope);
        if (Mosaic.Of(picture) is not { } sample)
            return new(search.Next, goal.Slope, IsSampled: false);

        options = options with { Effort = Math.Min(options.Effort, Effort) };
        var header = options.Form.Declare(FileHeader.For(sample.Info with { Metadata = new() }, Limits.MaxTileSide));
        var tiles = new BandEncoder(sample, header.TileSide, options, job) { TriesLossless = false };
        Goal onSample = goal.On(sample, header.Size);
        for (double last = double.PositiveInfinity; search.Trials < MaxTrials && Math.Abs(search.Next - last) > NearEnough;)
        {
            var encoder = LossyEncoder.For(options, sample.Info.ColourChannels == 1, (last = search.Next) * Fixed.Octave);
            header = StoredCodebook.Write(encoder.Codebook, header);
            byte[] file = ContainerWriter.ToBytes(header, tiles.Lossy(encoder, share: 0, toll: 0));
            search.Record(new Trial(file, onSample.Miss(file)));
        }

        // The slope of so small a sample is only half to be trusted.
        return new(search.Next, (search.Slope + goal.Slope) / 2, IsSampled: true);
    }
}
