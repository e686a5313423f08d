using OmegaK.Codec.Container;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.RateControl;

/// <summary>
/// Meets a PSNR, an error budget, a score or a size. A sample gives a first step, one full search gives the quadtrees, and quick
/// passes that keep them close in. Every trial is a whole file, measured as any reader would.
/// </summary>
internal sealed class TargetEncoder
{
    private const double Finest = (double)StepMap.MinLogStep / Fixed.Octave, Coarsest = (double)StepMap.MaxLogStep / Fixed.Octave;

    // Quadtrees serve steps up to this many octaves from their own.
    private const double GuideReach = 0.5;

    // A search that has met its goal gives up on getting close after these. A small picture is jumpy, but its trials are cheap.
    private const int MaxTrials = 8, MaxSmallTrials = 24, SmallPixels = 256 * 256;

    private readonly Picture _picture;
    private readonly FileHeader _header;
    private readonly EncoderOptions _options;
    private readonly Job _job;
    private readonly Goal _goal;
    private readonly BandEncoder _tiles;
    private double _progressLeft = 1;
    private long _smallest = long.MaxValue;

    public TargetEncoder(Picture picture, FileHeader header, EncoderOptions options, Job job)
    {
        (_picture, _header, _options, _job) = (picture, header, options, job);
        _goal = Goal.For(picture, header.Size, options, job.Quiet);
        _tiles = new BandEncoder(picture, header.TileSide, options, job);
    }

    public EncodeResult Encode(Stream destination)
    {
        Trial best = Search();
        destination.Write(best.File);
        OmkFileInfo info = Omk.Identify(new MemoryStream(best.File));
        return new EncodeResult
        {
            Bytes = best.File.Length,
            Lossless = info.Lossless,
            Psnr = info.Lossless ? null : PsnrOf(best),
            OwnFlats = info.OwnFlats.Count,
        };
    }

    private static byte[] Assemble(FileHeader header, CodedTile[] tiles, bool exact = true)
    {
        byte[] file = new byte[header.Size + tiles.Sum(tile => (long)tile.Size)];
        var writer = new ContainerWriter(new MemoryStream(file), header, exact);
        Array.ForEach(tiles, writer.Write);
        Array.Resize(ref file, (int)writer.Length);
        return file;
    }

    private Trial Search()
    {
        if (_goal.IsExact)
            return Lossless();
        if (_goal is SizeGoal size && _tiles.MayFitLossless((long)size.Limit) && Lossless() is { Miss: <= 0 } fitting)
            return fitting;
        StepSearch lossy = SearchLossy();
        Trial? best = lossy.Best;
        if (SearchRounded(lossy) is { } rounded && (best is null || _goal.Prefers(rounded, best)))
            best = rounded;
        best ??= _goal is SizeGoal ? null : Lossless();
        return best ?? throw new OmkException(
            $"the picture does not fit in {_options.Target.Value} bytes: its smallest file has {_smallest}");
    }

    /// <summary>Where own flats seem to pay, the goal is also sought without them, as they were tried at one step only.</summary>
    private StepSearch SearchLossy()
    {
        StepSearch start = Estimate();

        // With own flats, a size may afford a far finer step, and a coarse one would hide the pattern that they are to learn.
        const double RoughQuality = 50;
        double coarsest = _goal is SizeGoal ? QualityScale.LogStep(RoughQuality, _options.ImpliedTune) : StepMap.MaxLogStep;
        LossySetup Learn(EncoderOptions options) =>
            LossySetup.Learn(_tiles, _header.Grid, options, Math.Min(start.Next * Fixed.Octave, coarsest), _job.Quiet);
        LossySetup setup = Learn(_options);
        StepSearch with = SearchLossy(setup, start);
        if (!setup.HasOptionalFlats)
            return with;
        StepSearch without = SearchLossy(Learn(_options with { Clusters = 0 }), start);
        return with.Best is not null && (without.Best is null || _goal.Prefers(with.Best, without.Best)) ? with : without;
    }

    private StepSearch SearchLossy(LossySetup setup, StepSearch start)
    {
        var search = new StepSearch(_goal, Finest, Coarsest, start.Next, start.Slope);
        double guide = double.PositiveInfinity;
        while (GoesOn(search))
        {
            bool guided = Math.Abs(search.Next - guide) < GuideReach && search.Next < Coarsest;
            guide = guided ? guide : search.Next;
            LossyEncoder encoder = setup.EncoderAt(search.Next * Fixed.Octave);
            FileHeader header = _header with { Lossy = LossySetup.Write(encoder.Codebook) };
            Trial trial = Measure(Assemble(header, _tiles.Lossy(encoder, NextShare(), header.LossySize, guided)));
            search.Record(trial);
        }

        return search;
    }

    /// <summary>A search that starts where a quick one on a sample ended.</summary>
    private StepSearch Estimate()
    {
        const int MaxSampleTrials = 4, SampleEffort = 2;
        const double NearEnough = 0.4;
        double usual = QualityScale.LogStep(75, _options.ImpliedTune) / Fixed.Octave;
        var search = new StepSearch(_goal, Finest, Coarsest, usual - _goal.TypicalMiss / _goal.Slope, _goal.Slope);
        if (Mosaic.Of(_tiles.Colour) is not { } sample)
            return search;
        EncoderOptions options = _options with { Effort = Math.Min(_options.Effort, SampleEffort) };
        var header = FileHeader.For(sample.Info with { Metadata = new() }, Limits.MaxTileSide);
        var tiles = new BandEncoder(sample, header.TileSide, options, _job.Quiet);
        Goal goal = _goal.On(sample, header.Size);
        for (double last = double.PositiveInfinity; search.Trials < MaxSampleTrials && Math.Abs(search.Next - last) > NearEnough;)
        {
            var encoder = LossyEncoder.For(options, sample.Info.ColourChannels == 1, (last = search.Next) * Fixed.Octave);
            byte[] file = Assemble(header with { Lossy = LossySetup.Write(encoder.Codebook) }, tiles.Lossy(encoder, 0, toll: 0));
            search.Record(new Trial(file, goal.Miss(file)));
        }

        return new StepSearch(_goal, Finest, Coarsest, search.Next, search.Slope);
    }

    /// <summary>Tries <see cref="Rounding"/> where the lossy coder's finest step is not fine enough, or not worth its bits.</summary>
    private Trial? SearchRounded(StepSearch lossy)
    {
        // Below an error of about this, in 8-bit values squared, rounding starts to give the smaller file.
        const double FineError = 0.5 / 255 / 255;
        bool outOfReach = lossy is { IsStuck: true, Next: Finest };
        if (_goal is ScoreGoal || !(outOfReach || _goal is ErrorGoal { Limit: < FineError }))
            return null;

        // Rounding to a step leaves a twelfth of its square.
        int bits = _picture.Info.BitDepth;
        double first = _goal is ErrorGoal error ? Math.Log2(12 * error.Limit) / 2 + bits : bits / 4.0;
        var search = new StepSearch(_goal, 0, bits, first, _goal is ErrorGoal ? 2 : _goal.Slope / 4);
        LossyEncoder unused = LossyEncoder.For(_options, _picture.Info.ColourChannels == 1, StepMap.MinLogStep);
        FileHeader header = _header with { Lossy = LossySetup.Write(unused.Codebook) };
        while (GoesOn(search))
        {
            var tiles = new BandEncoder(Rounding.Apply(_tiles.Colour, Math.Pow(2, search.Next)), header.TileSide, _options, _job);
            Trial trial = Measure(Assemble(header, tiles.Lossless(NextShare()), exact: false));
            search.Record(trial);
        }

        return search.Best;
    }

    private bool GoesOn(StepSearch search)
    {
        int most = (long)_picture.Info.Width * _picture.Info.Height <= SmallPixels ? MaxSmallTrials : MaxTrials;
        return !search.IsClose && !search.IsStuck && (search.Best is null || search.Trials < most);
    }

    private Trial Lossless() => Measure(Assemble(_header, _tiles.Lossless(NextShare())));

    private Trial Measure(byte[] file)
    {
        _smallest = Math.Min(_smallest, file.Length);
        return new Trial(file, _goal.Miss(file));
    }

    // No pass knows that it is the last.
    private double NextShare() => _progressLeft /= 2;

    private double? PsnrOf(Trial trial)
    {
        if (_goal is ErrorGoal goal)
            return goal.PsnrOf(trial);
        var decoding = new DecoderOptions { Dictionary = _options.Dictionary, MaxPixels = long.MaxValue, Threads = _job.Threads };
        return _options.MeasurePsnr
            ? ErrorGoal.Psnr(_picture, Omk.OpenRead(new MemoryStream(trial.File), decoding, _job.Cancellation))
            : null;
    }
}
