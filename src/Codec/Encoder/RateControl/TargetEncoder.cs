using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.OwnFlats;
using OmegaK.Codec.Encoder.Samples;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Metadata;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Codec.Encoder.RateControl;

/// <summary>
/// Meets a PSNR, an error budget, a score or a size. A sample gives a first step, one full search gives the quadtrees, and quick
/// passes that keep them close in. Every trial is a whole file, measured as any reader would.
/// </summary>
internal sealed class TargetEncoder
{
    private const double Finest = FirstStep.Finest, Coarsest = FirstStep.Coarsest;

    // Quadtrees serve steps up to this many octaves from their own.
    private const double GuideReach = 0.5;

    // A search that has met its goal gives up on getting close after these. A small picture is jumpy, but its trials are cheap.
    private const int MaxTrials = 8, MaxSmallTrials = 24, SmallPixels = 256 * 256;

    private readonly Picture _picture;
    private readonly FileHeader _plain, _header;
    private readonly IReadOnlyList<AttachmentLabel> _attachments;
    private readonly long _attachedBytes;
    private readonly EncoderOptions _options;
    private readonly Job _job;
    private readonly Goal _goal;
    private readonly BandEncoder _tiles;
    private double _progressLeft = 1;
    private long _smallest = long.MaxValue;

    private TargetEncoder(Picture picture, FileHeader header, EncoderOptions options, Job job)
    {
        // Trials are files without the attachments, which leave a size that much less room.
        (_picture, _plain, _attachments, _options, _job) = (picture, header.With([]), header.Attachments, options, job);
        _header = options.Form.Declare(_plain);
        _attachedBytes = header.Size - _plain.Size + _attachments.Sum(AttachmentTable.SizeOf);
        bool sized = options.Target.Kind == TargetKind.Size;
        if (sized && _attachedBytes >= options.Target.Value)
            throw DoesNotFit($"its attachments alone have {_attachedBytes}");
        options = sized ? options with { Target = Target.Size((long)options.Target.Value - _attachedBytes) } : options;
        _goal = Goal.For(picture, _header.Size, options, job.Quiet);
        _tiles = new BandEncoder(picture, header.TileSide, options, job);
    }

    public static EncodeResult Encode(
        PictureReader source, FileHeader header, Stream destination, EncoderOptions options, Job job)
    {
        // Beside the tiles in hand are the best file so far and the plans that guide the next, or else a rounded copy.
        job.Memory.Take(2 * BandEncoder.Bytes(header.Info), "trying the whole picture");
        Picture picture = source.ReadAll(job.Memory);
        options = options with { Form = CurveFit.Choose(header.Info, SampleSurvey.Of(picture), options) };
        job.Memory.Take(options.Form.Bytes(header.Info), "trying the whole picture");
        return new TargetEncoder(picture, header, options, job.Within(BandEncoder.BytesPerThread(header))).Encode(destination);
    }

    private EncodeResult Encode(Stream destination)
    {
        Trial best = Search();
        var container = new ContainerReader(new MemoryStream(best.File));
        var writer = new CheckedWriter(destination);
        container.Header.With(_attachments).Write(writer);
        writer.Bytes(best.File.AsSpan((int)container.Position));
        OmkFileInfo info = FileSurvey.Of(container, verify: false);
        return new EncodeResult
        {
            Bytes = writer.Position,
            Lossless = info.Lossless,
            Psnr = info.Lossless ? null : PsnrOf(best),
            OwnFlats = info.OwnFlats.Count,
        };
    }

    private Trial Search()
    {
        if (_goal.IsExact)
            return Lossless();
        bool mayFit = _goal is SizeGoal size && _tiles.MayFitLossless((long)size.Limit);
        if (mayFit && Measure(Lossless().File) is { Miss: <= 0 } fitting)
            return fitting;
        StepSearch lossy = SearchLossy();
        Trial? best = lossy.Best;
        if (SearchRounded(lossy) is { } rounded && (best is null || _goal.Prefers(rounded, best)))
            best = rounded;
        best ??= _goal is SizeGoal ? null : Lossless();
        long metadata = _header.Sections.Sum(section => section.Size) + _attachedBytes;
        string share = $", of which {metadata} are metadata{(_attachedBytes > 0 ? " and attachments" : "")}";
        return best ?? throw DoesNotFit($"its smallest file has {_smallest + _attachedBytes}{(metadata > 0 ? share : "")}");
    }

    private OmkException DoesNotFit(string cause)
    {
        long strippable = _attachedBytes + _plain.Size - FileHeader.For(Stripping.Apply(_plain.Info), _plain.TileSide).Size;
        bool mayFit = _smallest == long.MaxValue || _smallest + _attachedBytes - strippable <= _options.Target.Value;
        string remedy = strippable > 0 && mayFit ? "; --strip would make room" : "";
        return new($"the picture does not fit in {_options.Target.Value} bytes: {cause}{remedy}");
    }

    /// <summary>Where own flats seem to pay, the goal is also sought without them, as they were tried at one step only.</summary>
    private StepSearch SearchLossy()
    {
        var start = FirstStep.Estimate(_tiles.Filled, _goal, _options, _job.Quiet);

        // With own flats, a size may afford a far finer step, and a coarse one would hide the pattern that they are to learn.
        const double RoughQuality = 50;
        double coarsest = _goal is SizeGoal ? QualityScale.LogStep(RoughQuality, _options) : StepMap.MaxLogStep;
        double step = Math.Min(start.Step, coarsest / Fixed.Octave);
        LossySetup Learn(EncoderOptions options) =>
            LossySetup.Learn(_tiles, _header.Grid, options, step * Fixed.Octave, _job.Quiet);
        LossySetup setup = Learn(_options);
        if (!setup.HasOptionalFlats)
            return SearchLossy(setup, start);
        StepSearch with = SearchLossy(setup, start with { Step = step });
        StepSearch without = SearchLossy(Learn(_options with { Clusters = 0 }), start);
        return with.Best is not null && (without.Best is null || IsBetter(with.Best, without.Best)) ? with : without;
    }

    /// <summary>Two searches for a size both end near it, so there the picture decides.</summary>
    private bool IsBetter(Trial trial, Trial other) =>
        _goal is SizeGoal ? DecodedPsnr(trial) > DecodedPsnr(other) : _goal.Prefers(trial, other);

    private StepSearch SearchLossy(LossySetup setup, FirstStep start)
    {
        var search = new StepSearch(_goal, Finest, Coarsest, start.Step, start.Slope);
        double guide = double.PositiveInfinity;
        while (GoesOn(search))
        {
            bool guided = Math.Abs(search.Next - guide) < GuideReach && search.Next < Coarsest;
            guide = guided ? guide : search.Next;
            LossyEncoder encoder = setup.EncoderAt(search.Next * Fixed.Octave);
            FileHeader header = StoredCodebook.Write(encoder.Codebook, _header);
            CodedTile[] tiles = _tiles.Lossy(encoder, NextShare(), header.LossySize, guided);
            Trial trial = Measure(ContainerWriter.ToBytes(header, tiles, _options.Form.IsExact));
            search.Record(trial);

            // The sample needed this step, and here the lossless file is smaller still.
            if (search.Trials == 1 && start.IsSampled && trial.IsExact)
                break;
        }

        return search;
    }

    /// <summary>Tries <see cref="Rounding"/> where the lossy coder's steps are too coarse, or not worth their bits.</summary>
    private Trial? SearchRounded(StepSearch lossy)
    {
        // Below an error of about this, which is 56 dB, rounding starts to give the smaller file.
        const double FineError = 0.16 / 255 / 255;
        bool outOfReach = lossy is { IsStuck: true, Next: Finest };
        if (_goal is ScoreGoal || !(outOfReach || _goal is ErrorGoal { Limit: < FineError }))
            return null;

        // Rounding to a step leaves a twelfth of its square.
        int bits = _picture.Info.BitDepth;
        double first = _goal is ErrorGoal error ? Math.Log2(12 * error.Limit) / 2 + bits : bits / 4.0;
        var search = new StepSearch(_goal, 0, bits, first, _goal is ErrorGoal ? 2 : _goal.Slope / 4);
        LossyEncoder unused = LossyEncoder.For(_options, _header.Stored.ColourChannels == 1, StepMap.MinLogStep);
        FileHeader header = StoredCodebook.Write(unused.Codebook, _header) with { Curve = null };
        while (GoesOn(search))
        {
            var tiles = new BandEncoder(Rounding.Apply(_tiles.Filled, Math.Pow(2, search.Next)), header.TileSide, _options, _job);
            Trial trial = Measure(ContainerWriter.ToBytes(header, tiles.Lossless(NextShare()), exact: false));
            search.Record(trial);
        }

        return search.Best is { IsExact: true } ? null : search.Best;
    }

    private bool GoesOn(StepSearch search)
    {
        int most = (long)_picture.Info.Width * _picture.Info.Height <= SmallPixels ? MaxSmallTrials : MaxTrials;
        return !search.IsClose && !search.IsStuck && (search.Best is null || search.Trials < most);
    }

    private Trial Lossless()
    {
        (FileHeader header, BandEncoder tiles) = _options.Form.IsExact
            ? (_header, _tiles)
            : (_plain, new BandEncoder(_picture, _plain.TileSide, _options with { Form = new() }, _job));
        return new(ContainerWriter.ToBytes(header, tiles.Lossless(NextShare())), double.NegativeInfinity);
    }

    private Trial Measure(byte[] file)
    {
        _smallest = Math.Min(_smallest, file.Length);
        return new Trial(file, _goal.Miss(file));
    }

    // No pass knows that it is the last.
    private double NextShare() => _progressLeft /= 2;

    private double? PsnrOf(Trial trial) =>
        _goal is ErrorGoal goal ? goal.PsnrOf(trial) : _options.MeasurePsnr ? DecodedPsnr(trial) : null;

    private double DecodedPsnr(Trial trial) => ErrorGoal.Psnr(_picture, FileDecoder.Open(trial.File, _options.Dictionary, _job));
}
