using System.Diagnostics;
using System.Drawing;
using OmegaK.Benchmarks.Peers.Output;
using OmegaK.Codec;
using OmegaK.Codec.Container;
using OmegaK.Codec.Dictionaries;
using OmegaK.Codec.Encoder.Search;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Metrics;
using OmegaK.Codec.Runtime;
using OmegaK.Codec.Streaming;

namespace OmegaK.Benchmarks.Peers.Parts;

/// <summary>What each coding tool and each effort is worth, by real streams of the block coder in this process.</summary>
internal static class Tools
{
    // The least effort whose files are smoothed twice.
    private const int HighEffort = 7;

    private static readonly int[] Qualities = [25, 55, 82];

    public static string Measure(Bench bench)
    {
        Variant psnr = new(Tune.Psnr), perceptual = new(Tune.Perceptual), thorough = new(Tune.Psnr, HighEffort);
        Variant unfiltered = psnr with { Search = search => search with { FitsFilter = false } };
        Emphasis untinted = QualityScale.EmphasisOf(Tune.Perceptual, isTinted: false);
        return Compare(bench, "without", psnr,
        [
            ("the learned flats, leaving the plain DCT", psnr with { Header = header => header with { PlainOnly = true } }),
            ("squares above 8×8", psnr with { Search = search => search with { SureOdds = float.NegativeInfinity } }),
            ("the labels' odds", psnr with { Dictionary = Ablation.Silence(Forecast.FirstLabel..) }),
            ("the hints for the centre", psnr with { Dictionary = Ablation.Silence(Forecast.FirstHint..Forecast.FirstAngle) }),
            ("the colour turn", psnr with { Dictionary = Ablation.Silence(Forecast.FirstAngle..Forecast.Split) }),
            ("the outskirts in the forecast", psnr with { Dictionary = Ablation.WithoutOutskirts() }),
            ("the texture filters", psnr with { Dictionary = Ablation.WithoutSmoothing(textures: true) }),
            ("the seam ramps", psnr with { Dictionary = Ablation.WithoutSmoothing(seams: true) }),
            ("each tile's filter", unfiltered),
            ("all three of those", unfiltered with { Dictionary = Ablation.WithoutSmoothing(textures: true, seams: true) }),
        ]) + "\n" + Compare(bench, $"at effort {HighEffort}, without", thorough,
        [
            ("matching", thorough with { Header = header => header with { SmoothsTwice = false } }),
        ]) + "\n" + Compare(bench, "without", perceptual,
        [
            ("masking", perceptual with { Header = header => header with { StepVaries = false } }),
            ("emphasis", perceptual with { Header = header => header with { Emphasis = Emphasis.Even } }),
            ("the tint of luma", perceptual with { Header = header => header with { IsTinted = false, Emphasis = untinted } }),
            ("the texture filters", perceptual with { Dictionary = Ablation.WithoutSmoothing(textures: true) }),
            ("the seam ramps", perceptual with { Dictionary = Ablation.WithoutSmoothing(seams: true) }),
        ]);
    }

    public static string MeasureEfforts(Bench bench) => Compare(bench, "effort", new(Tune.Psnr),
        [.. Enumerable.Range(1, 9).Select(effort => ($"{effort}", new Variant(Tune.Psnr, effort)))]);

    private static string Compare(Bench bench, string heading, Variant whole, (string Name, Variant Variant)[] variants)
    {
        Picture[] pictures = [.. bench.Photos.Select(photo => Photo.Read(photo.Path))];

        // The first run pays for compiling the code.
        RoundTrip(whole, pictures[0], Qualities[0]);
        Trip[][] baseline = Trace(whole, pictures);
        var table = new Table([heading, $"size at equal {(whole.Tune == Tune.Psnr ? "PSNR" : "SSIMULACRA 2")}", "encoding time"]);
        foreach ((string name, Variant variant) in variants)
        {
            Trip[][] curves = variant == whole ? baseline : Trace(variant, pictures);
            double? rate = curves.Zip(baseline, (a, b) => BdRate.Between(a, b, trip => trip.Score)).Average();
            table.Add([name, $"{rate:+0.0%;−0.0%;0}", $"{Seconds(curves) / Seconds(baseline):F2}×"]);
        }

        return table.ToString();
    }

    private static double Seconds(Trip[][] curves) => curves.Sum(curve => curve.Sum(trip => trip.Encoding.Seconds));

    private static Trip[][] Trace(Variant variant, Picture[] pictures) => [.. pictures.AsParallel().AsOrdered()
        .Select(picture => Array.ConvertAll(Qualities, quality => RoundTrip(variant, picture, quality)))];

    private static Trip RoundTrip(Variant variant, Picture picture, int quality)
    {
        var options = new EncoderOptions { Tune = variant.Tune, Effort = variant.Effort };
        var usual = LossyEncoder.For(options, isGrey: false, QualityScale.LogStep(quality, variant.Tune));
        var codebook = new Codebook(variant.Header(usual.Codebook.Header), variant.Dictionary, isGrey: false);
        var (job, clock) = (new Job(1, null, CancellationToken.None), Stopwatch.StartNew());
        EncodedTile[] tiles = new LossyEncoder(codebook, variant.Search(usual.Settings)).Encode(picture, Limits.MaxTileSide, job);
        var encoding = new Usage(clock.Elapsed.TotalSeconds, 0);

        var grid = new TileGrid(picture.Info.Width, picture.Info.Height, Limits.MaxTileSide);
        var back = new Picture(picture.Info);
        TileReader Open(int index, TileReader? spent) =>
            new(codebook, grid.Tile(index).Width, grid.Tile(index).Height, tiles[index].Bytes, spent);
        new LossyDecoder(codebook, grid, curve: null, isInked: _ => false, Shelf.None)
            .Decode(grid.Bounds, Open, shown: patch => patch, back, Point.Empty, job);
        double psnr = PixelError.Between(picture, back).Psnr;
        double score = variant.Tune == Tune.Psnr ? psnr : new Ssimulacra2(picture, 1).Score(back);
        return new Trip(
            Coder.Omk(), "", grid.Width * grid.Height, tiles.Sum(tile => tile.Bytes.Length), psnr, score, encoding, default);
    }

    private sealed record Variant(Tune Tune, int Effort = 5)
    {
        public DictionaryContent Dictionary { get; init; } = FlatDictionary.BuiltIn.Content;

        public Func<LossyHeader, LossyHeader> Header { get; init; } = header => header;

        public Func<SearchSettings, SearchSettings> Search { get; init; } = search => search;
    }
}
