using OmegaK.Codec.Container;
using OmegaK.Codec.Encoder.Bands;
using OmegaK.Codec.Encoder.OwnFlats;
using OmegaK.Codec.Encoder.Samples;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder;

/// <summary>Turns rows into a file of a given quality, or a lossless one, a band of tiles at a time.</summary>
internal static class FileEncoder
{
    public static EncodeResult Encode(
        PictureReader source, FileHeader header, Stream destination, EncoderOptions options, Job job)
    {
        var survey = new SampleSurvey(header.Info, isExact: options.Target.Kind == TargetKind.Lossless);
        using var rows = new LookAhead(source, survey, job);
        options = options with { Form = CurveFit.Choose(header.Info, survey, options) };
        return EncodeBands(rows, options.Form.Declare(header), destination, options, job);
    }

    private static EncodeResult EncodeBands(
        PictureReader source, FileHeader header, Stream destination, EncoderOptions options, Job job)
    {
        (PictureInfo info, TileGrid grid) = (header.Info, header.Grid);
        job = job.Within(BandEncoder.BytesPerThread(header));
        PictureInfo rows = info with { Height = Math.Min(info.Height, grid.BandHeight(job.Threads)) };
        job.Memory.Take(rows.Bytes + BandEncoder.Bytes(rows) + options.Form.Bytes(rows), "a row of tiles");
        var buffer = new Picture(rows);
        source.ReadRows(buffer.Samples.Span);

        // The header comes before the tiles that it speaks for, so they are held back only where a prefix is likely.
        Picture strip = buffer.Rows(0, Math.Min(info.Height, grid.Side));
        options = options with { UsesPrefixes = options.UsesPrefixes && BandEncoder.LooksDrawn(strip, grid.Side, options) };
        var coder = new BandEncoder(buffer, grid.Side, options, job);
        LossyEncoder? lossy = null, abstainer = null;
        if (options.Target.Kind == TargetKind.Quality)
        {
            // The first strip, unlike the first band, is the same for any number of threads.
            BandEncoder sample = coder.Part(new(0, 0, info.Width, Math.Min(info.Height, grid.Side)));
            double logStep = QualityScale.LogStep(options.Target.Value, options);
            var setup = LossySetup.Learn(sample, grid, options, logStep, job.Quiet);
            lossy = setup.EncoderAt(logStep);
            if (setup.HasOptionalFlats && !Specimen.Covers(grid))
                abstainer = new LossyEncoder(lossy.Codebook, lossy.Settings with { UsesOwnFlats = false });
            header = StoredCodebook.Write(lossy.Codebook, header);
        }

        Features prefixes = ExactTiles.Prefixes(grid, options);
        var writer = new ContainerWriter(destination, header, options.Form.IsExact) { Prefixes = prefixes };
        ErrorMeter? meter = lossy is not null && options.MeasurePsnr ? new(header, options.Dictionary, job.Quiet) : null;
        for (int top = 0; top < info.Height; top += buffer.Info.Height)
        {
            Picture band = buffer.Rows(0, Math.Min(buffer.Info.Height, info.Height - top));
            if (top > 0)
            {
                source.ReadRows(band.Samples.Span);
                coder = new BandEncoder(band, grid.Side, options, job);
            }

            double share = (double)band.Info.Height / info.Height;
            CodedTile[] tiles = lossy is null ? coder.Lossless(share) : coder.Lossy(lossy, share, writer.Toll, rival: abstainer);
            Array.ForEach(tiles, writer.Write);
            meter?.Add(band, tiles);
        }

        return new EncodeResult
        {
            Bytes = writer.Length,
            Lossless = !writer.IsLossy,
            Psnr = writer.IsLossy ? meter?.Error.Psnr : null,
            OwnFlats = writer.IsLossy ? lossy!.Codebook.Own.Flats.Length : 0,
        };
    }
}
