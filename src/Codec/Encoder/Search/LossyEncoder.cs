using System.Drawing;
using OmegaK.Codec.Container;
using OmegaK.Codec.Entropy;
using OmegaK.Codec.Kernels;
using OmegaK.Codec.Lossy;
using OmegaK.Codec.Lossy.Blocks;
using OmegaK.Codec.Lossy.OwnFlats;
using OmegaK.Codec.Lossy.Restoration;
using OmegaK.Codec.Runtime;

namespace OmegaK.Codec.Encoder.Search;

/// <summary>One tile's bytes, and the plan behind them, which can guide another encoding at a step nearby.</summary>
internal sealed record EncodedTile(byte[] Bytes, TilePlan Plan);

/// <summary>Turns the colour samples of tiles into bytes: search, fit the restoration, write.</summary>
internal sealed class LossyEncoder(Codebook codebook, SearchSettings settings)
{
    // From this effort up, a file may take longer to decode.
    private const int SmoothingEffort = 7;

    private readonly Pool<Restorer> _restorers = new(codebook.NewRestorer);

    public Codebook Codebook => codebook;

    public SearchSettings Settings => settings;

    /// <summary>An encoder for one step.</summary>
    /// <param name="options">Gives the dictionary, the tune and the effort.</param>
    /// <param name="isGrey">Whether the picture has no chroma.</param>
    /// <param name="logStep">
    /// From <see cref="QualityScale"/>, or any value in <see cref="StepMap"/>'s range. Its fraction moves the price of a
    /// bit, so every value gives a slightly different file.
    /// </param>
    public static LossyEncoder For(EncoderOptions options, bool isGrey, double logStep)
    {
        logStep = Math.Clamp(logStep, StepMap.MinLogStep, StepMap.MaxLogStep);
        (FlatDictionary dictionary, Tune tune, int whole) = (options.Dictionary, options.ImpliedTune, (int)Math.Round(logStep));
        bool isPerceptual = tune == Tune.Perceptual, mayBeSlow = options is { Effort: >= SmoothingEffort, FastDecode: false };
        bool isTinted = isPerceptual && dictionary.Content.Shape.Version > 1;
        Emphasis emphasis = QualityScale.EmphasisOf(tune, isTinted);
        var header = new LossyHeader(dictionary.Id, whole, emphasis, isPerceptual, dictionary.PlainOnly)
        {
            SmoothsTwice = mayBeSlow && dictionary.Content.Shape.Version > 1,
            IsTinted = isTinted,
        };
        SearchSettings settings = SearchSettings.OfEffort(options.Effort);
        return new(new Codebook(header, dictionary.Content, isGrey), settings with
        {
            Lambda = settings.Lambda * (float)Math.Pow(4, (logStep - whole) / Fixed.Octave),
            Gain = (float)options.Form.Gain,
            SparesWorn = isPerceptual && options is { SparesWorn: true, Target.Kind: TargetKind.Quality },
        });
    }

    /// <summary>The same encoder, for a file that stores these flats.</summary>
    public LossyEncoder With(IReadOnlyList<FlatRecord> ownFlats) =>
        new(new Codebook(codebook.Header, codebook.Dictionary, codebook.IsGrey, ownFlats), settings);

    /// <summary>A tile of a band, all of which will be seen.</summary>
    public TileSource Cut(Picture band, Rectangle area) => new(ColourSpace.ToPlanes(band, area, codebook.Header.IsTinted));

    /// <summary>Encodes every tile of a band of whole strips. Alpha is ignored.</summary>
    /// <param name="band">The samples.</param>
    /// <param name="tileSide">The side of a tile.</param>
    /// <param name="job">The threads to use.</param>
    /// <param name="share">The share of the job's progress that this call is.</param>
    public EncodedTile[] Encode(Picture band, int tileSide, Job job, double share = 0)
    {
        var grid = new TileGrid(band.Info.Width, band.Info.Height, tileSide);
        return Encode(grid, index => Cut(band, grid.Tile(index)), job, share, guides: null)!;
    }

    /// <param name="source">Gives what to make of a tile, or null if nothing.</param>
    /// <param name="guides">Earlier results for the same band. Their quadtrees are kept, which is several times quicker.</param>
    public EncodedTile?[] Encode(
        TileGrid grid, Func<int, TileSource?> source, Job job, double share, IReadOnlyList<EncodedTile?>? guides)
    {
        var encoded = new EncodedTile?[grid.Count];
        double sharePerPixel = share / grid.Width / grid.Height;

        // A few tiles at a time keep every thread busy, and the memory bounded.
        foreach (int[] group in Enumerable.Range(0, grid.Count).Chunk(2 * job.Threads))
        {
            using MemoryLease working = job.Memory.Take(group.Length * TileSearch.Bytes(grid.Largest), "searching the tiles");
            var all = new TileSearch?[group.Length];
            job.For(group.Length, i =>
            {
                if (source(group[i]) is { } wanted)
                    all[i] = new TileSearch(codebook, wanted, settings, guides?[group[i]]?.Plan);
                else
                    job.Advance(sharePerPixel * grid.Tile(group[i]).Width * grid.Tile(group[i]).Height);
            });
            TileSearch[] searches = [.. all.OfType<TileSearch>()];
            int[] places = [.. group.Where((_, i) => all[i] is not null)];
            Search(searches, job, sharePerPixel);
            foreach ((int place, EncodedTile tile) in places.Zip(Finish(searches, job)))
                encoded[place] = tile;
        }

        return encoded;
    }

    private static void Search(TileSearch[] searches, Job job, double sharePerPixel)
    {
        (TileSearch Search, int Row)[] rows =
            [.. searches.SelectMany(search => Enumerable.Range(0, search.Tile.RootRows).Select(row => (search, row)))
                .OrderBy(task => task.row)];
        job.For(rows.Length, task =>
        {
            (TileSearch search, int row) = rows[task];
            search.SearchRow(row, job.Cancellation);
            job.Advance(sharePerPixel * search.Source.Width * search.Source.Height / search.Tile.RootRows);
        });
    }

    /// <summary>Writes tiles that have been searched: a worn one after a second search, and any other with its filter.</summary>
    private EncodedTile[] Finish(TileSearch[] searches, Job job)
    {
        var spared = new TileSearch?[searches.Length];
        if (settings.SparesWorn)
            job.For(searches.Length, i => spared[i] = Wear.Spare(searches[i], codebook, settings, job.Cancellation));
        Search([.. spared.OfType<TileSearch>()], job, 0);
        Dictionary<TileSearch, TileFilter> filters = FitFilters([.. searches.Where((_, i) => spared[i] is null)], job);
        var tiles = new EncodedTile[searches.Length];
        job.For(tiles.Length, i =>
            tiles[i] = spared[i] is { } finer ? Write(finer, NoFilter()) : Write(searches[i], filters[searches[i]]));
        return tiles;
    }

    /// <summary>Each tile is measured alone, as if it were the whole picture: its edges are too few samples to matter.</summary>
    private Dictionary<TileSearch, TileFilter> FitFilters(TileSearch[] searches, Job job)
    {
        if (!settings.FitsFilter)
            return searches.ToDictionary(search => search, _ => new TileFilter(codebook.Version));
        (TileSearch Search, Rectangle Patch)[] patches = [.. searches.SelectMany(search =>
            Restorer.Patches(new(0, 0, search.Source.Width, search.Source.Height), Limits.MaxTileSide)
                .Where(search.Shows).Select(patch => (search, patch)))];
        var fits = new FilterFit[patches.Length];
        job.For(patches.Length, i => _restorers.Use(restorer => fits[i] = new FilterFit(
            restorer, codebook.Version, patches[i].Search.Tile, patches[i].Search.Source, patches[i].Patch,
            codebook.IsGrey ? 1 : Planes.Count)), Restorer.Bytes);
        double step = Fixed.Exp2(codebook.Header.LogStep) >> StepMap.FractionBits;
        return searches.ToDictionary(search => search, search => FilterFit.Solve(
            [.. fits.Where((_, i) => patches[i].Search == search)], codebook.Version, settings.Lambda * step * step));
    }

    private TileFilter NoFilter()
    {
        var filter = new TileFilter(codebook.Version);
        for (int plane = 0; plane < Planes.Count; plane++)
            filter[plane].Clear();
        return filter;
    }

    private EncodedTile Write(TileSearch search, TileFilter filter)
    {
        var stream = new RangeEncoder();
        new TileCoder(codebook, search.Tile, search.Plan) { Filter = filter }.CodeAll(ref stream);
        return new EncodedTile(stream.Finish(), search.Plan);
    }
}
